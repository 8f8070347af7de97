"""Each module turns blocks into one format."""
