"""The `K` argument: a sum of loss coefficients, or a list such as "2 x elbow 90; gate valve; exit; 1.3"."""

import math
import re
from typing import NamedTuple

from pipexl.catalog.fittings import fittings
from pipexl.cells.columns import read_cell
from pipexl.cells.forms.pipe import PipeReader
from pipexl.cells.numerals import NUMBER, read_number, split_measure
from pipexl.cells.readers import Context, Each, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.units import match_unit
from pipexl.errors import PhysicsError, PipexlError, quoted
from pipexl.hydraulics.arrays import Floats, one
from pipexl.hydraulics.constants import PSI, US_GALLON
from pipexl.hydraulics.fittings import Fittings, change_of_section, combined, flow_coefficient
from pipexl.hydraulics.section import Section

_METHOD = re.compile(r"(?:^|(?<=;)) ?(?:(3-?K)|crane)(?: method)? ?(?:[:;]|$)", re.IGNORECASE)
_COUNT_FIRST = re.compile(rf"({NUMBER}) ?(?:[x*]|off\b) ?(.+)", re.IGNORECASE)
_COUNT_LAST = re.compile(r"(.+?) [x*] ?(\d+)", re.IGNORECASE)
_COUNT_IN_WORDS = re.compile(
    r"(?:two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(?:a )?pair|both)\b(?![ -]way)",
    re.IGNORECASE,
)
_LABEL = r"(K|Le?/D|fT|Cv|Kvs?)"
_LABELLED = re.compile(rf"(?:.* )?{_LABEL} ?[=:]? ?({NUMBER})|({NUMBER}) ?{_LABEL}", re.IGNORECASE)
_CHANGE = re.compile(
    r"(?:(?:sudden|gradual|conical) )?(?:(enlargement|expansion|expander)|contraction|reduction|reducer) (to|from) "
    rf"(.+?)(?:,? (?:at )?({NUMBER}) ?(?:deg(?:rees)?|°))?",
    re.IGNORECASE,
)
# Each label's term. Cv is gpm at 1 psi and Kv is m3/h at 1 bar.
_TERMS = {"k": "fixed", "l/d": "diameters", "le/d": "diameters", "ft": "crane"}
_FLOWS = {"cv": US_GALLON / 60 * math.sqrt(1e5 / PSI), "kv": 1 / 3600, "kvs": 1 / 3600}


class Item(NamedTuple):
    """One entry of a list."""

    name: str
    quantity: float
    each: Fittings
    source: str = ""


def read_list(text: str, units: UnitSystem) -> list[Item]:
    """Read a tidy list. "3-K:" before it asks for Darby's method instead of Crane's."""
    three_k = any(found[1] for found in _METHOD.finditer(text))
    entries = filter(None, (entry.strip() for entry in _METHOD.sub("", text).split(";")))
    return [_read_entry(entry, units, three_k=three_k) for entry in entries]


def _read_entry(entry: str, units: UnitSystem, *, three_k: bool) -> Item:
    count, name = 1.0, entry
    if found := _COUNT_FIRST.fullmatch(entry):
        count, name = read_number(found[1]), found[2]
    elif found := _COUNT_LAST.fullmatch(entry):
        count, name = float(found[2]), found[1]
    elif (
        (found := re.fullmatch(r"(\d+) (.+)", entry))
        and not fittings().get(entry)
        and fittings().get(found[2])
    ):
        if int(found[1]) > 20:  # more likely an angle, as in "60 elbow"
            raise PipexlError(
                f'{quoted(entry)} is not a fitting; for a count, write "{found[1]} x {found[2]}".'
            )
        count, name = float(found[1]), found[2]
    if _COUNT_IN_WORDS.match(name):
        raise PipexlError(f'{quoted(entry)} has its count in words; write it as in "4 x elbow 90".')
    if re.search(r"closed|shut", name, re.IGNORECASE):
        raise PipexlError(
            f'{quoted(name)} is not a fitting; say how far open it is, as in "gate valve 1/4 open".'
        )
    if count < 0:
        raise PhysicsError(f"the count in {quoted(entry)} cannot be negative.")
    if (given := _read_value(name) or _read_change(name, units)) is not None:
        return Item(name, count, given)
    if "," in name and not fittings().get(name):
        raise PipexlError(f"{quoted(name)} is not a fitting; put semicolons between fittings.")
    fitting = fittings()[name]
    return Item(fitting.name, count, fitting.by_three_k() if three_k else fitting.by_crane(), fitting.source)


def _read_value(text: str) -> Fittings | None:
    """A plain K, a labelled figure such as "Cv 120", or an equivalent length such as "12 ft"."""
    measure = split_measure(text)
    unit = measure and match_unit(measure[1], "length")
    if measure and unit and measure[1] != "fT":
        term, value = "length", unit.to_si(measure[0])
    elif measure and not measure[1]:
        term, value = "fixed", measure[0]
    elif found := _LABELLED.fullmatch(text):
        if re.search(r"\d", text[: max(found.start(1), 0)]):  # words before the label are only a name
            return None
        label, value = (found[1] or found[4]).lower(), read_number(found[2] or found[3])
        if label in _FLOWS:
            Sign.POSITIVE.check(one(value))
            return flow_coefficient(value * _FLOWS[label])
        term = _TERMS[label]
    else:
        return None
    Sign.NOT_NEGATIVE.check(one(value))
    return Fittings(**{term: one(value)})


def _read_change(text: str, units: UnitSystem) -> Fittings | None:
    if not (found := _CHANGE.fullmatch(text)):
        if re.search("enlarge|expan|contract|reduc", text, re.IGNORECASE):
            raise PipexlError(f'{quoted(text)} needs the other pipe, as in "enlargement to 6 in sch 40".')
        return None
    if not found[4] and re.match("gradual|conical", text, re.IGNORECASE):
        raise PipexlError(f'{quoted(text)} needs its included angle, as in "{text} 30 deg".')
    other = Section(*read_cell(PipeReader(), found[3], units))
    angle = math.radians(read_number(found[4] or "180"))
    if not (other.diameter[0] > 0 and 0 < angle <= math.pi):
        raise PhysicsError(f"{quoted(text)} needs a size above zero and an angle of up to 180 degrees.")
    enlarging = bool(found[1])
    return change_of_section(
        other.area[0], angle, enlarging=enlarging, other_is_larger=enlarging == (found[2].lower() == "to")
    )


class FittingsReader(Each):
    """The fittings of one pipe."""

    takes_units = False

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Fittings:
        """Fixed coefficients."""
        return Fittings(numbers)

    def from_text(self, text: str, units: UnitSystem) -> Fittings:
        """A list."""
        return combined(item.each.times(item.quantity) for item in read_list(text, units) if item.quantity)

    def finish(self, value: Fittings, context: Context) -> Fittings:
        """Check the sign."""
        Sign.NOT_NEGATIVE.check(value.fixed)
        return value
