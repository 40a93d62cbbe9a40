"""Standard pipes, in families that share a schedule, a type or a class."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pipexl.catalog.tables import Catalog, read_rows
from pipexl.errors import PipexlError
from pipexl.hydraulics.constants import INCH

# From NPS 4 up, DN is 25 times NPS.
_SMALL_DN = {
    0.125: 6,
    0.25: 8,
    0.375: 10,
    0.5: 15,
    0.625: 18,
    0.75: 20,
    1: 25,
    1.25: 32,
    1.5: 40,
    2: 50,
    2.5: 65,
    3: 80,
    3.5: 90,
}


class Size(NamedTuple):
    """A nominal size, which is a name and not a dimension."""

    number: float
    metric: bool
    """Whether it is a DN or a size in millimetres, and not an NPS."""

    def __str__(self) -> str:
        if self.metric:
            return f"{self.number:g} mm"
        whole, eighths = divmod(self.number * 8, 8)
        if eighths != round(eighths):
            return f"{self.number:g} in"
        divisor = math.gcd(int(eighths), 8)
        parts = (f"{whole:g}" * bool(whole), f"{int(eighths) // divisor}/{8 // divisor}" * bool(eighths))
        return f"{'-'.join(filter(None, parts)) or 0} in"

    @property
    def millimetres(self) -> float:
        """The size as DN, by which inch and metric sizes compare."""
        return self.number if self.metric else _SMALL_DN.get(self.number, 25 * self.number)


class StandardPipe(NamedTuple):
    """One size of one family."""

    family: str
    size: Size
    outside: float
    wall: float
    source: str

    @property
    def bore(self) -> float:
        """The inside diameter."""
        return self.outside - 2 * self.wall

    @property
    def nominal(self) -> float:
        """The nominal size as a length."""
        return self.size.number * (1e-3 if self.size.metric else INCH)

    def name(self, *, dn: bool = False) -> str:
        """Text that names this pipe as a `pipe` argument."""
        return (
            f"DN{self.size.millimetres:g} {self.family}"
            if dn and not self.size.metric
            else f"{self.size} {self.family}"
        )


class Family(NamedTuple):
    """The sizes of a family, from the smallest up."""

    name: str
    pipes: tuple[StandardPipe, ...]

    def of_size(self, size: Size) -> StandardPipe:
        """The pipe of an NPS, a DN or a metric size."""
        for pipe in self.pipes:
            if pipe.size == size or (size.metric and pipe.size.millimetres == size.number):
                return pipe
        nearest = sorted(self.pipes, key=lambda pipe: abs(pipe.size.millimetres - size.millimetres))[:2]
        names = " and ".join(f'"{pipe.name(dn=size.metric)}"' for pipe in nearest)
        raise PipexlError(f"{self.name} has no size {size}; the nearest are {names}.")


@cache
def families() -> Catalog[Family]:
    """Every family."""
    return Catalog(
        "a pipe family", "families", (("|".join(_names(each.name)), each) for each in _read_families())
    )


def _read_families() -> Iterator[Family]:
    for table in read_rows("pipe_tables"):
        rows, metric = read_rows(table["table"]), table["unit"] == "mm"
        unit = 1e-3 if metric else INCH
        for name in list(rows[0])[2:]:
            pipes = (
                StandardPipe(
                    name,
                    Size(float(row["size"]), metric),
                    float(row["outside"]) * unit,
                    float(row[name]) * unit,
                    table["source"],
                )
                for row in rows
                if row[name]
            )
            yield Family(name, tuple(pipes))


def _names(name: str) -> Iterator[str]:
    yield name
    if name in ("STD", "XS", "XXS"):
        yield f"sch {name}"
        yield {"STD": "standard weight", "XS": "extra strong", "XXS": "double extra strong"}[name]
    elif name.startswith("sch"):
        yield name[4:] if name.endswith("S") else f"s{name[4:]}"
    elif name.startswith("copper"):
        yield name.replace("copper", "type")
    elif name.startswith("HDPE metric"):
        yield from (name.replace("HDPE metric", grade) for grade in ("PE100", "PE80", "PE metric"))
    elif name.startswith("HDPE"):
        yield f"{name} IPS"
    elif name.startswith("PVC C900"):
        yield name.removeprefix("PVC ")
