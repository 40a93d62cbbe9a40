"""The `roughness` argument, whose meaning depends on the method."""

from typing import NamedTuple

import numpy as np

from pipexl.cells.readers import Context, Each, Quantity
from pipexl.cells.unit_systems import UnitSystem
from pipexl.errors import PipexlError
from pipexl.hydraulics.arrays import UNKNOWN, Floats


class Roughnesses(NamedTuple):
    """What a cell means under each kind of law, or NaN where it means nothing."""

    height: Floats
    C: Floats = UNKNOWN
    n: Floats = UNKNOWN


class RoughnessReader(Each):
    """A height, a Hazen-Williams C or a Manning n."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Roughnesses:
        """A plain number serves as whichever the method takes."""
        return Roughnesses(units["roughness"].to_si(numbers), numbers, numbers)

    def from_text(self, text: str, units: UnitSystem) -> Roughnesses:
        """A height with its unit."""
        return Roughnesses(Quantity("roughness").from_text(text, units).value)

    def finish(self, value: Roughnesses, context: Context) -> Floats:
        """Pick the method's own coefficient."""
        law = context.law
        values: Floats = getattr(value, law.coefficient)
        PipexlError.unless(
            ~np.isnan(values), f"{law.name} needs {law.coefficient}, so give that as a number."
        )
        return values

    def write(self, values: Floats, context: Context) -> Floats:
        """Only a height has a unit."""
        return context.units.from_si("roughness", values) if context.law.coefficient == "height" else values
