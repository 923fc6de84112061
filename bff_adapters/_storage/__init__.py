"""The format in which results are stored as frames."""
