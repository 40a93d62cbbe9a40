"""Root finding on whole arrays.

SciPy's `elementwise.find_root` would serve, but importing it costs several times the rest of a first
formula, and it needs a bracket from a separate search.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from pipexl.hydraulics.arrays import Floats, take

_MAX_STEPS = 300
_ACCEPTED = 1e-11  # a larger residual in a bracket that has closed is a jump, not a root


def find_root(
    residual: Callable[..., Floats],
    *arguments: Any,
    start: Floats,
    slope: float,
    bounds: tuple[Floats | float, Floats | float],
    tolerance: float = 1e-13,
) -> Floats:
    """Solve ``residual(x, *arguments) = 0`` for each case, or give NaN where there is no root.

    The residual must rise with x and be of order one. Secant steps, the first with the given slope,
    give way to bisection whenever they leave the bracket or fail to halve the residual. A case
    leaves the iteration once it has converged, so its answer does not depend on the others.

    >>> find_root(lambda x, a: x**3 - a, np.array([8.0, 1e9]), start=np.ones(1), slope=1, bounds=(0, 9))
    array([ 2., nan])
    """
    x = np.clip(start, *bounds)
    value = residual(x, *arguments)
    x = np.broadcast_to(x, value.shape)
    low, high, gradient = (np.full(value.shape, given, dtype=float) for given in (*bounds, slope))
    trusted = np.ones(value.shape, dtype=bool)
    roots, cases = np.full(value.shape, np.nan), np.arange(value.size)

    for _ in range(_MAX_STEPS):
        error = np.abs(value)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        going = (error > tolerance) & (high - low > 5e-16 * np.maximum(np.abs(x), 1e-3))
        if not going.all():
            found = ~going & (error <= _ACCEPTED)
            roots[cases[found]] = x[found]
            if not going.any():
                break
            state = (cases, x, value, error, low, high, gradient, trusted, arguments)
            cases, x, value, error, low, high, gradient, trusted, arguments = take(state, going)

        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            trial = x - value / gradient
            secant = trusted & (trial > low) & (trial < high)
            trial = np.where(secant, trial, (low + high) / 2)
            following = residual(trial, *arguments)
            gradient = (following - value) / (trial - x)
        trusted = ~secant | (np.abs(following) <= error / 2)
        x, value = trial, following
    return roots
