"""The parts of the fuzzer in tests/triangle/test_fuzz.py."""
