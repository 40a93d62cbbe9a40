"""Pipes and ducts."""

import math
from typing import Annotated

import numpy as np

from pipexl.cells.columns import Default
from pipexl.cells.forms import duct
from pipexl.cells.forms.pipe import WallReader, Walls
from pipexl.cells.readers import Choice, Quantity, Sign
from pipexl.errors import PhysicsError, PipexlError, about
from pipexl.functions._arguments import Cells, Diameter, Family, Pipe, Units
from pipexl.functions._cases import each_case
from pipexl.functions._declaration import worksheet_function
from pipexl.hydraulics.arrays import Floats

Standard = Annotated[Walls, WallReader(), 'A standard pipe, such as "2 in sch 40".']


@worksheet_function(example='=PIPEID("2 in sch 80", "US")')
def pipeid(pipe: Pipe, units: Units) -> Diameter:
    """Inside diameter of a pipe, or hydraulic diameter of a duct."""
    return pipe.diameter


@worksheet_function(example='=PIPEOD("DN50 sch 40", "metric")')
def pipeod(pipe: Standard, units: Units) -> Diameter:
    """Outside diameter of a standard pipe."""
    return pipe.outside


@worksheet_function(example='=PIPEWALL("1 in copper L", "US")')
def pipewall(pipe: Standard, units: Units) -> Diameter:
    """Wall thickness of a standard pipe, in the unit of diameter."""
    return pipe.wall


@worksheet_function(example='=PIPEAREA("rectangle 50 x 25 mm")')
def pipearea(pipe: Pipe, units: Units) -> Annotated[Floats, Quantity("area")]:
    """Flow area of a pipe or duct."""
    return pipe.area


@worksheet_function(example='=NEXTPIPE(1.756, "sch 80", "US")')
def nextpipe(
    bore: Annotated[Diameter, "The least bore, as SOLVED gives it."], family: Family, units: Units
) -> list[str]:
    """The smallest pipe of a family whose bore is at least a given one, as text for a pipe argument."""
    pipes = family.family.pipes
    bores = np.maximum.accumulate([pipe.bore for pipe in pipes])
    chosen = np.searchsorted(bores, bore * (1 - 1e-9))
    PhysicsError.unless(
        chosen < len(pipes),
        f"bore: the largest {family.family.name} pipe has a bore of {{diameter}}, so use another family.",
        diameter=bores[-1:],
    )
    names = [pipe.name(dn=family.dn) for pipe in pipes]
    return [names[index] for index in chosen]


@worksheet_function(example='=DUCTSPEC("rectangle", 200, 100, , "metric")')
def ductspec(
    shape: Annotated[
        str,
        Choice.of_text(str),
        "circle, square, rectangle, ellipse, annulus, flat oval, isosceles triangle or right triangle; "
        'or a shape with its proportions, as SOLVED takes it: "rectangle 2:1".',
    ],
    size: Annotated[Diameter, "The first dimension, as SOLVED gives it."],
    second: Annotated[Diameter, Default(), "The second dimension, where the shape has one."],
    angle: Annotated[
        Floats,
        Quantity("angle", Sign.POSITIVE),
        Default(),
        "For a triangle, an angle in degrees instead of that.",
    ],
    units: Units,
) -> Cells:
    """Text for a pipe argument, built from a shape and its dimensions in cells.

    Whatever a shape has no use for is ignored, so one formula serves a drop-down of shapes.
    """
    with about("shape"):
        given = duct.read_duct(shape, None)
        proportions = duct.read_shape(shape) if given.lengths or given.angle is not None else None
    kind = duct.KINDS[given.name]

    def text(first: float, other: float, radians: float) -> str:
        if proportions:
            made = proportions._replace(lengths=tuple(first * each for each in proportions.lengths))
        elif kind.from_angle and not math.isnan(radians):
            if not math.isnan(other):
                raise PipexlError("angle: a triangle takes an angle or a second dimension, so clear one.")
            made = duct.Duct(given.name, (first,), radians)
        else:
            made = duct.Duct(given.name, (first,) if math.isnan(other) else (first, other)[: kind.dimensions])
        with about("shape"):
            made.section()
        lengths = " x ".join(units.written("diameter", each) for each in made.lengths)
        return f"{made.name} {lengths}" + (f" {units.written('angle', made.angle)}" if made.angle else "")

    return each_case(text, size, second, angle)
