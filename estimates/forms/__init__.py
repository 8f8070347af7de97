"""Forms parse what was typed; they write nothing."""
