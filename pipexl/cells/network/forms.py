"""The values that only network tables have."""

import re
from dataclasses import dataclass

import numpy as np

from pipexl.cells.columns import read_cell
from pipexl.cells.numerals import split_measure
from pipexl.cells.readers import Context, Each, Measure, Quantity, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.units import LEVEL, match_unit
from pipexl.errors import PipexlError, quoted
from pipexl.hydraulics.arrays import Floats, one
from pipexl.hydraulics.constants import ATMOSPHERE, GRAVITY

_FLOW = Quantity("flow", Sign.NOT_NEGATIVE)


@dataclass(frozen=True)
class PressureHead(Quantity):
    """A pressure as head. In a network it is gauge unless marked absolute, and it may be typed as a head."""

    quantity: str | None = "head"

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Measure:
        """A plain number is a pressure."""
        return Measure(
            units["pressure"].to_si(numbers) / GRAVITY, np.isfinite(numbers) * (numbers != 0) * 1.0
        )

    def from_text(self, text: str, units: UnitSystem) -> Measure:
        """A pressure or a head, with its unit."""
        if (measure := split_measure(text)) and (unit := match_unit(measure[1], LEVEL)):
            return Measure(one((unit.to_si(measure[0]) - ATMOSPHERE) / GRAVITY), one(1))
        return super().from_text(text, units)


@dataclass(frozen=True)
class Emitter(Each):
    """An outlet's flow at a pressure, as its flow at 1 m of head.

    A plain number is the flow at one unit of pressure. Text gives both: "80 L/min at 1 bar".
    """

    exponent: float

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Measure:
        """A coefficient in the user's units."""
        per_metre = (GRAVITY / units["pressure"].factor) ** self.exponent
        return Measure(units["flow"].to_si(numbers) * per_metre, np.where(numbers > 0, self.exponent, 0.0))

    def from_text(self, text: str, units: UnitSystem) -> Measure:
        """A flow at a pressure. `per_density` is here the power of the density by which to multiply."""
        parts = re.split(r" ?(?:\bat\b|@) ?", text, flags=re.IGNORECASE)
        if len(parts) != 2:
            raise PipexlError(f'{quoted(text)} is not an emitter; write it as in "80 L/min at 1 bar".')
        flow, head = (
            Measure(*read_cell(_FLOW, parts[0], units)),
            Measure(*read_cell(PressureHead(), parts[1], units)),
        )
        Sign.POSITIVE.check(head.value)
        return Measure(
            flow.value / head.value**self.exponent, self.exponent * head.per_density - flow.per_density
        )

    def finish(self, value: Measure, context: Context) -> Floats:
        """Apply the density."""
        Sign.NOT_NEGATIVE.check(value.value)
        density = context.fluid.density if context.fluid else one(np.nan)
        PipexlError.unless(
            (value.per_density == 0) | (density > 0), "a pressure needs a fluid with a density."
        )
        return np.asarray(value.value * density**value.per_density)
