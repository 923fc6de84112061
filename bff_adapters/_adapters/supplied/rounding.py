"""What numbers may have been before they were rounded, when only their values are known."""

import numpy as np

from ..._columns import Column


@np.errstate(all="ignore")
def rounding(values: Column) -> Column:
    """Half a unit in each number's last place; 0 if it has more than six digits.

    Trailing zeros are lost, so this is the most that it can have been rounded.
    """
    size = np.abs(values)
    # The margins of 1e-7 allow for a number that was stored as float32.
    first = 10.0 ** np.floor(np.log10(size) + 1e-7)
    half = np.where(size == 0, 0.05, 0.0)
    for digits in range(6, 0, -1):
        unit = first / 10 ** (digits - 1)
        whole = np.abs(np.rint(size / unit) * unit - size) <= 1e-7 * size
        half = np.where(whole, unit / 2, half)
    # Assume at least two digits: 2 was printed as 2.0, and 200 is within 5.
    return np.minimum(half, np.maximum(first / 20, 0.05))


def shared_roundings(values: list[Column]) -> list[Column]:
    """Half a unit in the last place, had all three been printed alike.

    Numbers do not keep their trailing zeros, and a paper may fix either the decimals or
    the significant digits.
    """
    sizes = np.abs(np.broadcast_arrays(*values))
    decimals = np.full(sizes.shape, 12.0)
    for places in range(11, -7, -1):
        decimals = np.where(np.round(sizes, places) == sizes, places, decimals)
    leading = np.floor(np.log10(np.where(sizes > 0, sizes, 1)))
    digits = np.maximum((decimals + leading).max(axis=0), 1)
    # Nobody prints a small number with no decimal, or any number with one digit.
    fixed = np.maximum(decimals.max(axis=0), sizes.max(axis=0) < 10)
    places = np.where(sizes > 0, np.minimum(fixed, digits - leading), fixed)
    return list(0.5 * 10.0**-places)
