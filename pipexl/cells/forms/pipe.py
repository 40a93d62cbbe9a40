"""The `pipe` argument: a bore, a standard pipe or a section."""

import re
from typing import NamedTuple

from pipexl.catalog.pipes import Family, Size, StandardPipe, families
from pipexl.cells.forms import duct
from pipexl.cells.numerals import NUMBER, may_be_date, read_number, split_measure
from pipexl.cells.readers import Context, Each, Quantity, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.units import KINDS, match_unit
from pipexl.errors import PhysicsError, PipexlError, quoted, unknown
from pipexl.hydraulics.arrays import UNKNOWN, Floats, one
from pipexl.hydraulics.section import Section, circle

_COUNT = r"(?:\d+[- ])?\d+/\d+|\d*[.,]?\d+"
_INCHES = r"(?:inch(?:es)?\b|in\b\.?|\"|'')"
# Each way of writing a nominal size, and whether it is metric. The last is a bare number before a schedule.
_SIZES = (
    (re.compile(rf"\bNPS[ -]?({_COUNT})(?: ?{_INCHES})?", re.IGNORECASE), False),
    (re.compile(rf"\bDN[ -]?({_COUNT})(?: ?mm\b)?", re.IGNORECASE), True),
    (re.compile(rf"(?<![\w./-])({_COUNT})[ -]?(?:{_INCHES}(?: NPS\b)?|NPS\b)", re.IGNORECASE), False),
    (
        re.compile(
            rf"(?<![\w./-])({_COUNT}) ?(?:mm(?: OD| NB)?|DN|NB(?<=\d\dNB)|(?<=\d\d )NB|(?<= )(?=PE ?(?:80|100)))\b",
            re.IGNORECASE,
        ),
        True,
    ),
    (re.compile(rf"^({_COUNT})(?= (?:sch|std|xs|xxs|type|copper))", re.IGNORECASE), False),
)
_SMALLEST_DN = 6
_HUGE = 30.0
_STEEL = re.compile(r"\b(?:carbon|stainless|black|steel|CS|SS)\b", re.IGNORECASE)


class Walls(NamedTuple):
    """What only a standard pipe has."""

    outside: Floats
    wall: Floats


class Sizes(NamedTuple):
    """The family from which to choose a pipe, and whether to name it by DN."""

    family: Family
    dn: bool


def split_size(text: str) -> tuple[Size, str] | None:
    """The nominal size in some text, and the rest of it.

    >>> split_size("NPS 1-1/2 sch 80")
    (Size(number=1.5, metric=False), 'sch 80')
    """
    for pattern, metric in _SIZES:
        if found := pattern.search(text):
            return Size(
                read_number(found[1]), metric
            ), f"{text[: found.start()]} {text[found.end() :]}".strip(" ,;-")
    return None


def find_family(text: str, *, metric: bool = False) -> Family:
    """A family by its name. HDPE has one in inches and one in millimetres for each SDR."""
    name = _STEEL.sub("", text) if re.search("sch|std|xs", text, re.IGNORECASE) else text
    return (families().get(f"{name} metric") if metric else None) or families()[name.strip()]


def read_family(text: str) -> Sizes:
    """Read the `family` argument, such as "sch 80" or "DN sch 80"."""
    name, marks = re.subn(r"\b(?:DN|mm)\b", "", text, flags=re.IGNORECASE)
    return Sizes(
        find_family(re.sub(r"\bNPS\b", "", name, flags=re.IGNORECASE), metric=bool(marks)), bool(marks)
    )


def standard_pipe(text: str, units: UnitSystem) -> StandardPipe | None:
    """The standard pipe that some tidy text names, or None if it is a bore or a section."""
    bare = _SIZES[-1][0].match(text)
    if bare and units["diameter"].symbol != "in" and read_number(bare[1]) >= _SMALLEST_DN:
        raise PipexlError(f'{quoted(text)} could be in inches or millimetres; start it with "NPS" or "DN".')
    if re.fullmatch(r"[^x*]*\d[^x*]* OD|OD .*", text, re.IGNORECASE):
        raise PipexlError(f'{quoted(text)} gives no wall; give the bore, or a pipe such as "2 in sch 40".')
    measure = split_measure(text)
    if (
        duct.kind_name(text)
        or (measure and match_unit(measure[1], *KINDS))
        or not (found := split_size(text))
    ):
        return None
    size, rest = found
    if not _STEEL.sub("", rest).replace("pipe", "").strip():
        raise PipexlError(f'{quoted(text)} is a nominal size, so add its schedule, as in "{text} sch 40".')
    return find_family(rest, metric=size.metric).of_size(size)


def section_of(pipe: StandardPipe) -> Section:
    """A standard pipe's section."""
    return circle(one(pipe.bore))._replace(nominal=one(pipe.nominal))


class PipeReader(Each):
    """Any pipe, as its section."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Section:
        """Round pipes of these bores."""
        return circle(units["diameter"].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> Section:
        """A bore with its unit, a standard pipe or a section."""
        if bore := re.fullmatch(r"(.*\d.*) (?:ID|bore)|(?:ID |bore |[Ø⌀] ?)(.*\d.*)", text, re.IGNORECASE):
            return circle(Quantity("diameter").from_text(bore[1] or bore[2], units).value)
        if duct.kind_name(text):
            return duct.read_duct(text, units["diameter"]).section()
        if re.fullmatch(rf"{NUMBER} ?(?:mm|in|m)? ?x ?{NUMBER} ?(?:mm|in|m)?", text, re.IGNORECASE):
            raise PipexlError(
                f'{quoted(text)} needs its shape, as in "rectangle {text}"; for a tube, give the bore.'
            )
        if pipe := standard_pipe(text, units):
            return section_of(pipe)
        if re.match(NUMBER, text):
            return circle(Quantity("diameter").from_text(text, units).value)
        cure = 'Give a bore, or text such as "2 in sch 40" or "rectangle 200 x 100 mm".'
        raise unknown(re.split(r" (?=\d)", text)[0], "a pipe", duct.KINDS, cure)

    def finish(self, value: Section, context: Context) -> Section:
        """Check the size."""
        Sign.POSITIVE.check(value.diameter)
        if (huge := value.diameter > _HUGE).any() and not context.law.epanet_unit:
            PhysicsError.unless(~(value.diameter > 1e9), "no pipe is so large; check it and its unit.")
            dated = huge & may_be_date(context.units.from_si("diameter", value.diameter))
            PipexlError.unless(
                ~dated, 'Excel seems to have made a date of it; type it with its unit, as in "3/4 in".'
            )
        return value


class WallReader(Each):
    """A standard pipe, as its outside diameter and wall."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Walls:
        """A bore says nothing of the wall."""
        return Walls(UNKNOWN, UNKNOWN)

    def from_text(self, text: str, units: UnitSystem) -> Walls:
        """A standard pipe."""
        pipe = standard_pipe(text, units)
        return Walls(one(pipe.outside), one(pipe.wall)) if pipe else Walls(UNKNOWN, UNKNOWN)

    def finish(self, value: Walls, context: Context) -> Walls:
        """Refuse anything else."""
        PipexlError.unless(
            value.wall > 0, 'only a standard pipe has a known wall; name one, as in "2 in sch 40".'
        )
        return value
