"""Sections that are not round: true area, hydraulic diameter and exact laminar constant."""

import csv
import math
from functools import cache
from pathlib import Path

import numpy as np

from pipexl.errors import PhysicsError
from pipexl.hydraulics.arrays import Floats, one
from pipexl.hydraulics.section import Section


def rectangle(width: float, height: float) -> Section:
    """A rectangle, whose laminar constant is a Fourier series in its aspect ratio.

    >>> rectangle(1, 1).laminar_constant.round(4)
    array([56.9083])
    """
    ratio = min(width, height) / max(width, height)
    series = sum(math.tanh(n * math.pi / (2 * ratio)) / n**5 for n in range(1, 200, 2))
    constant = 96 / ((1 + ratio) ** 2 * (1 - 192 * ratio / math.pi**5 * series))
    return _section(width * height, 2 * (width + height), constant)


def ellipse(width: float, height: float) -> Section:
    """An ellipse, by its full axes. The perimeter comes from the arithmetic-geometric mean."""
    a, b = width / 2, height / 2
    mean, other, deficit = a, b, (a * a + b * b) / 2
    for step in range(12):
        deficit -= 2.0**step * ((mean - other) / 2) ** 2
        mean, other = (mean + other) / 2, math.sqrt(mean * other)
    area, perimeter = math.pi * a * b, 2 * math.pi * deficit / mean
    return _section(area, perimeter, 8 * (4 * area / perimeter) ** 2 * (1 / a**2 + 1 / b**2))


def annulus(outer: float, inner: float) -> Section:
    """The gap between two concentric pipes, by its diameters in either order."""
    outer, inner = max(outer, inner), min(outer, inner)
    if inner == outer:
        raise PhysicsError("an annulus needs two different diameters.")
    ratio = inner / outer
    if ratio > 0.99:  # the closed form cancels to nothing as the gap closes
        constant = 96 * (1 - math.log(ratio) ** 2 / 60)
    else:
        constant = 64 * (1 - ratio) ** 2 / (1 + ratio**2 + (1 - ratio**2) / math.log(ratio))
    return _section(math.pi / 4 * (outer**2 - inner**2), math.pi * (outer + inner), constant)


def flat_oval(width: float, height: float) -> Section:
    """Two half circles joined by straight sides, by its overall dimensions."""
    minor, straight = min(width, height), abs(width - height)
    constant = _tabulated("flat_oval", minor / max(width, height))
    return _section(math.pi / 4 * minor**2 + straight * minor, math.pi * minor + 2 * straight, constant)


def isosceles_triangle(base: float, height: float) -> Section:
    """An isosceles triangle, by its base and height."""
    apex = 2 * math.degrees(math.atan2(base / 2, height))
    perimeter = base + 2 * math.hypot(base / 2, height)
    return _section(base * height / 2, perimeter, _tabulated("isosceles_triangle", apex))


def right_triangle(base: float, height: float) -> Section:
    """A right triangle, by the two sides that meet at its right angle."""
    constant = _tabulated("right_triangle", math.degrees(math.atan2(height, base)))
    return _section(base * height / 2, base + height + math.hypot(base, height), constant)


def _section(area: float, perimeter: float, laminar_constant: float) -> Section:
    return Section(one(4 * area / perimeter), one(area), one(laminar_constant))


@cache
def _table(shape: str) -> Floats:
    lines = Path(__file__).with_name("data").joinpath("laminar_constants.csv").read_text("ascii").splitlines()
    return np.array([row[1:] for row in csv.reader(lines) if row[0] == shape], dtype=float)


def _tabulated(shape: str, parameter: float) -> float:
    """The cubic through the four nearest entries, which is good to the table's last digit or so."""
    table = _table(shape)
    nearest = table[np.argsort(np.abs(table[:, 0] - parameter))[:4]]
    return float(np.polyfit(nearest[:, 0] - parameter, nearest[:, 1], 3)[-1])
