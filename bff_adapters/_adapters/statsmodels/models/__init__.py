"""One file a model family, each saying all that is special about it."""
