"""A study before it is run, and while its data arrive."""
