"""The effects that the samples show, and their intervals."""
