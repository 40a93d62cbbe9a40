"""The `K` argument."""

from pipexl.cells.readers import Context, Each, Quantity, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.hydraulics.arrays import Floats
from pipexl.hydraulics.fittings import Fittings


class FittingsReader(Each):
    """A sum of loss coefficients."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Fittings:
        """Fixed coefficients."""
        return Fittings(numbers)

    def from_text(self, text: str, units: UnitSystem) -> Fittings:
        """A number."""
        return Fittings(Quantity().from_text(text, units).value)

    def finish(self, value: Fittings, context: Context) -> Fittings:
        """Check the sign."""
        Sign.NOT_NEGATIVE.check(value.fixed)
        return value
