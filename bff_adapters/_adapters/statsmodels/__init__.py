"""statsmodels: its tests here, and its models in `models`."""
