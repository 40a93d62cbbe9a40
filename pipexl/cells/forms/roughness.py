"""The `roughness` argument, whose meaning depends on the method."""

import re
from typing import NamedTuple

import numpy as np

from pipexl.catalog.materials import materials
from pipexl.cells.numerals import NUMBER, read_number, split_measure
from pipexl.cells.readers import Context, Each, Quantity
from pipexl.cells.unit_systems import UnitSystem
from pipexl.errors import PipexlError
from pipexl.hydraulics.arrays import UNKNOWN, Floats, one


class Roughnesses(NamedTuple):
    """What a cell means under each kind of law, or NaN where it means nothing."""

    height: Floats
    C: Floats = UNKNOWN
    n: Floats = UNKNOWN


class RoughnessReader(Each):
    """A height, a Hazen-Williams C, a Manning n or a material."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Roughnesses:
        """A plain number serves as whichever the method takes."""
        return Roughnesses(units["roughness"].to_si(numbers), numbers, numbers)

    def from_text(self, text: str, units: UnitSystem) -> Roughnesses:
        """A height with its unit, a labelled coefficient such as "C 120", or a material."""
        if found := re.fullmatch(rf"([Cn]) ?=? ?({NUMBER})", text, re.IGNORECASE):
            value = one(read_number(found[2]))
            return Roughnesses(UNKNOWN, C=value) if found[1] in "Cc" else Roughnesses(UNKNOWN, n=value)
        if split_measure(text):
            return Roughnesses(Quantity("roughness").from_text(text, units).value)
        material = materials()[text]
        return Roughnesses(one(material.height), one(material.C), one(material.n))

    def finish(self, value: Roughnesses, context: Context) -> Floats:
        """Pick the method's own coefficient."""
        law = context.law
        values: Floats = getattr(value, law.coefficient)
        left_out = np.isnan(value.height) & np.isnan(value.C) & np.isnan(value.n)
        wanted = "a height" if law.coefficient == "height" else law.coefficient
        PipexlError.unless(
            left_out | ~np.isnan(values), f"{law.name} needs {wanted}, so give that or change the method."
        )
        return values

    def write(self, values: Floats, context: Context) -> Floats:
        """Only a height has a unit."""
        return context.units.from_si("roughness", values) if context.law.coefficient == "height" else values
