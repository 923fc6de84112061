"""The ways to combine studies, one a file. Each is known once it is imported here."""

from .base import Combination
from .product import Product

# isort: split
from .common_effect import CommonEffect

__all__ = ["Combination", "CommonEffect", "Product"]
