"""Compares the checkout's answers with those of an earlier commit."""
