"""The `pipe` and `shape` arguments."""

from pipexl.cells.readers import Context, Each, Quantity, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.errors import unknown
from pipexl.hydraulics.arrays import Floats, one
from pipexl.hydraulics.section import Section, circle


class PipeReader(Each):
    """A bore."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Section:
        """Round pipes of these bores."""
        return circle(units["diameter"].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> Section:
        """A bore with its unit."""
        return circle(Quantity("diameter").from_text(text, units).value)

    def finish(self, value: Section, context: Context) -> Section:
        """Check the size."""
        Sign.POSITIVE.check(value.diameter)
        return value


def read_shape(text: str) -> Section:
    """A section whose first dimension is 1 m."""
    if text.lower() != "circle":
        raise unknown(text, "a shape", ["circle"])
    return circle(one(1))
