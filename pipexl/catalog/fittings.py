"""Valves and fittings, by Crane's method and by Darby's 3-K method."""

from functools import cache
from typing import NamedTuple

from pipexl.catalog.tables import Catalog, read_rows
from pipexl.errors import PipexlError
from pipexl.hydraulics.arrays import one
from pipexl.hydraulics.fittings import Fittings


class Fitting(NamedTuple):
    """One kind of fitting.

    Attributes:
        fixed: A K that does not depend on size, or None.
        multiples: Crane's multiple of fT: one value, or one for each band of sizes.
        three_k: Darby's K1, Ki and Kd, where he gives them.
    """

    name: str
    fixed: float | None
    multiples: tuple[float, ...]
    three_k: tuple[float, ...]
    source: str

    def by_crane(self) -> Fittings:
        """Its loss in turbulent flow."""
        if self.fixed is not None:
            return Fittings(fixed=one(self.fixed))
        if len(self.multiples) == 1:
            return Fittings(crane=one(self.multiples[0]))
        small, medium, large = self.multiples
        return Fittings(crane=one(small), crane_medium=one(medium - small), crane_large=one(large - medium))

    def by_three_k(self) -> Fittings:
        """Its loss in any regime."""
        if not self.three_k:
            raise PipexlError(f"the 3-K method has no {self.name}; give its K as a number.")
        k1, ki, kd = self.three_k
        return Fittings(fixed=one(ki), viscous=one(k1), sized=one(ki * kd))


@cache
def fittings() -> Catalog[Fitting]:
    """Every named fitting."""

    def entry(row: dict[str, str]) -> Fitting:
        multiples, three_k = (tuple(map(float, row[column].split())) for column in ("fT", "3-K"))
        return Fitting(
            row["name"].split("|")[0],
            float(row["K"]) if row["K"] else None,
            multiples,
            three_k,
            row["source"],
        )

    return Catalog("a fitting", "fittings", ((row["name"], entry(row)) for row in read_rows("fittings")))
