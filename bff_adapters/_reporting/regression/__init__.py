"""Bayes factors inside the regression tables of statsmodels."""
