"""Minor losses, as a loss coefficient on the pipe's own velocity head."""

from typing import NamedTuple

from pipexl.hydraulics.arrays import ZERO, Floats
from pipexl.hydraulics.section import Section


class Fittings(NamedTuple):
    """The fittings of a pipe, summed."""

    fixed: Floats = ZERO

    def coefficient(self, section: Section, reynolds: Floats) -> Floats:
        """Total K at one size and flow."""
        return self.fixed
