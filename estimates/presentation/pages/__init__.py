"""Each module describes one page as blocks."""
