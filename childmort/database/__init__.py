"""Looking after the database itself: its folder, its migrations and its copies."""
