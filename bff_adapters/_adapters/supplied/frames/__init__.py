"""DataFrames of results, under our column names or those of another program."""
