"""The scales on which omega can be stated. Each is known once it is imported here."""

from . import estimates, standardized, variance

__all__ = ["estimates", "standardized", "variance"]
