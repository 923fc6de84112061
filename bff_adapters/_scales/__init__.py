"""The scales on which omega can be stated. Nothing else branches on which it is."""
