"""lifelines: its regression fitters and its tests."""
