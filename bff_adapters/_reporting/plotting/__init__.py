"""Everything that needs matplotlib. It is imported only when something is drawn."""
