"""scipy.stats. A test's output reader, call reader and refusal stand together."""
