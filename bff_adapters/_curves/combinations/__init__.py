"""The ways to combine studies, one a file. Each is known once it is imported here."""

from .base import COMBINATION_OF, Combination
from .product import Product

# isort: split
from .common_effect import CommonEffect
from .random_effects import RandomEffects

__all__ = ["COMBINATION_OF", "Combination", "CommonEffect", "Product", "RandomEffects"]
