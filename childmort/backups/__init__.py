"""One file that holds an office's work, whichever database it came from."""
