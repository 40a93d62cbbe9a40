"""A part-full pipe or a channel, and its slope."""

import re
from dataclasses import dataclass

import numpy as np

from pipexl.cells.columns import read_cell
from pipexl.cells.forms import duct
from pipexl.cells.forms.pipe import PipeReader
from pipexl.cells.numerals import NUMBER, read_number
from pipexl.cells.readers import Context, Each, Measure, Quantity, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.errors import PhysicsError, PipexlError, quoted
from pipexl.hydraulics.arrays import UNKNOWN, Floats, one
from pipexl.hydraulics.channels import Channel

_TRAPEZOID = re.compile(
    rf"trapezoid(?:al)?(?: channel)? (.+?),? (?:sides?(?: slope)?|slope|z) ?=? ?({NUMBER})(?: ?H? ?: ?1 ?V?)?",
    re.IGNORECASE,
)
_STEEPEST = 0.3


class ChannelReader(Each):
    """A round pipe, a rectangle with or without its height, or a trapezoid."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Channel:
        """Round pipes of these bores."""
        return Channel(units["diameter"].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> Channel:
        """Any of them."""
        if found := _TRAPEZOID.fullmatch(text):
            width = read_cell(Quantity("diameter"), found[1], units)[0]
            return Channel(UNKNOWN, width, one(read_number(found[2])))
        kind = duct.kind_name(text)
        if kind in ("square", "rectangle"):
            given = duct.read_duct(text, units["diameter"])
            if kind == "rectangle" and len(given.lengths) == 1 and given.angle is None:
                return Channel(UNKNOWN, one(given.lengths[0]))
            given.section()
            return Channel(one(given.lengths[-1]), one(given.lengths[0]))
        if kind not in (None, "circle") or re.match("trap|chan", text, re.IGNORECASE):
            raise PipexlError(
                f'{quoted(text)} is not a channel; write it as in "rectangle 2 m" or "trapezoid 3 m, sides 2:1".'
            )
        return Channel(PipeReader().from_text(text, units).diameter)

    def finish(self, value: Channel, context: Context) -> Channel:
        """Check the sizes."""
        Sign.POSITIVE.check(value.height)
        Sign.NOT_NEGATIVE.check(np.minimum(value.width, value.side))
        Sign.POSITIVE.check(value.width + value.side)
        return value


@dataclass(frozen=True)
class SlopeReader(Quantity):
    """Fall over run. A plain number is that ratio in every system of units."""

    def from_text(self, text: str, units: UnitSystem) -> Measure:
        """Such as "0.5%", "1 in 200" or "5 m/km"."""
        if found := re.fullmatch(rf"1(?: in | ?: ?)({NUMBER})", text, re.IGNORECASE):
            Sign.POSITIVE.check(run := one(read_number(found[1])))
            return Measure(1 / run)
        if (slope := Quantity("gradient").from_text(text, units)).per_density.any():
            raise PipexlError(f'{quoted(text)} is not a slope; write it as in "0.5%" or "1 in 200".')
        return slope

    def finish(self, value: Measure, context: Context) -> Floats:
        """Check the range."""
        PhysicsError.unless(
            (value.value > 0) & (value.value <= _STEEPEST),
            f'it is fall over run, above 0 and up to {_STEEPEST}; 1 % is 0.01 or "1%".',
        )
        return value.value
