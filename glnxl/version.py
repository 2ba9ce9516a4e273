"""The release number, shown by GLN_VERSION and compared with the add-in's own."""

VERSION = "1.2.0"
