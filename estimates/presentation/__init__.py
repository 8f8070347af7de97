"""Tables and charts, each described once, and their renderers."""
