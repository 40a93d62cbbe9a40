"""Least-squares polynomials."""

from collections.abc import Sequence
from typing import Any

from numpy.polynomial import Polynomial

from pipexl.errors import PhysicsError
from pipexl.hydraulics.arrays import Floats


def least_squares(x: Floats, y: Floats, powers: Sequence[int], **scaling: Any) -> Polynomial:
    """The fit in some powers of x. Points that do not fix it are refused, where NumPy would only warn."""
    fitted: Any = Polynomial.fit(x, y, list(powers), full=True, **scaling)
    if fitted[1][1] < len(powers):
        raise PhysicsError("the points are too unevenly spread for this fit; check them.")
    polynomial: Polynomial = fitted[0]
    return polynomial
