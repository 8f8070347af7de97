"""The steps behind `reading`: bytes -> grid -> header and columns -> rows -> figures -> worksheets or periods."""
