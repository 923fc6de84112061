"""What `summary()` says, for each kind of result."""
