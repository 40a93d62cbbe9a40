"""For bodies that work case by case, such as those that build text."""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from pipexl.cells.values import OVERFLOW, CellError
from pipexl.errors import PipexlError
from pipexl.hydraulics.arrays import Floats

T = TypeVar("T")


def each_case(function: Callable[..., T], *arrays: Floats) -> list[T | CellError]:
    """A function of plain numbers on each case, with an error in place of any that it refuses."""
    results: list[T | CellError] = []
    for numbers in zip(*(array.tolist() for array in np.broadcast_arrays(*arrays)), strict=True):
        try:
            result = function(*numbers)
            results.append(OVERFLOW if isinstance(result, float) and not math.isfinite(result) else result)
        except PipexlError as error:
            results.append(CellError.of(error))
        except ArithmeticError:
            results.append(OVERFLOW)
    return results
