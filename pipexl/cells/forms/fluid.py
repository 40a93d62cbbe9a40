"""The `fluid` argument: a kinematic viscosity, properties, or a name and a state."""

import re
from functools import lru_cache
from math import isnan, nan, sqrt

from pipexl.catalog.fluids import Conditions, State, find_substance
from pipexl.cells.forms import labelled
from pipexl.cells.numerals import split_measures
from pipexl.cells.readers import Context, Each
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.units import LEVEL, find_unit, match_unit
from pipexl.errors import PhysicsError, PipexlError, quoted
from pipexl.hydraulics.arrays import UNKNOWN, Floats, one
from pipexl.hydraulics.fluid import Fluid

_WATER_AT_60_F = 999.016  # on which specific gravity is defined
_KINDS = (
    "temperature",
    "pressure",
    LEVEL,
    "viscosity",
    "kinematic viscosity",
    "density",
    "heat capacity",
    "velocity",
)
_PRESSURES = {name: name for name in ("critical pressure", "bulk modulus")}
_GRADE = re.compile(r"(?:oil )?(?:ISO ?)?VG ?\d+(?: oil)?", re.IGNORECASE)
_LABEL = re.compile(
    r"(?:^|[ ,;])(vapou?r pressure|pv|critical pressure|bulk modulus|SG|specific gravity) ?[=:]?$",
    re.IGNORECASE,
)
_LINK = re.compile(r"(?:^|[ ,;]+)(?:at|and|with|@)$|[ ,;]+$", re.IGNORECASE)
_MARKS = re.compile(r"\b(saturated|liquid|gas|vapou?r(?! pressure))\b", re.IGNORECASE)
_REORDERINGS = [
    (re.compile(pattern, re.IGNORECASE), usual_order)
    for pattern, usual_order in (
        (r"^(?:(?:chilled|cold|hot|warm|cooling|potable) (?=water)|compressed (?=air))", ""),
        (r"^water(?: with| ?[+,/])? (?=[\d.,]+ ?%[a-z ]* glycol)", ""),
        (r"^([-\d.,]+ ?(?:°|deg)? ?[CFK]) ([a-z][a-z ]+)$", r"\2 \1"),
        (r"^([\d.,]+ ?%(?: ?(?:by )?(?:vol\w*|mass|wt))?) ([a-z][a-z ]+?)(?=,? (?:at )?[-\d]|$)", r"\2 \1"),
    )
]
_SHARES = {
    **dict.fromkeys(("%", "%mass", "%bymass", "%wt", "%byweight", "wt%", "%w/w"), (0.01, False)),
    **dict.fromkeys(("%vol", "%byvol", "%volume", "%byvolume", "vol%", "%v/v"), (0.01, True)),
    **dict.fromkeys(("g/kg", "ppt", "psu"), (0.001, False)),
}


@lru_cache(maxsize=4096)
def read_fluid(text: str, pressure: float | None = None, temperature: float | None = None) -> State:
    """Read tidy text, at any other pressure or temperature. A stated property replaces that of a name.

    >>> round(read_fluid("water 20 C").density, 1), read_fluid("800 kg/m3 2 cP").kinematic_viscosity
    (998.2, 2.5e-06)
    """
    moved = {name: value for name, value in (("pressure", pressure), ("temperature", temperature)) if value}
    if kind := labelled.GAS.match(text) or labelled.RHEOLOGY.match(text):
        return _read_labelled(text, kind, moved)
    for pattern, usual_order in _REORDERINGS:
        text = pattern.sub(usual_order, text)
    marks = {mark.lower() for mark in _MARKS.findall(text)}
    name, measures = _split(" ".join(_MARKS.sub("", text).split()))
    phase = "liquid" if "liquid" in marks else "gas" if marks - {"saturated"} else ""
    points = _take_points(measures) if name.lower() == "oil" else ()
    given = _distinct(text, measures)
    if not name or (name.lower() == "oil" and not points and "temperature" not in given):
        if not given or set(given) & {"temperature", "pressure", "mass share", "volume share"}:
            raise PipexlError(
                f'{quoted(text)} is not a fluid; write it as in "water 20 C" or "998 kg/m3 1 cP".'
            )
        return _with_stated(State(phase=phase), given)

    substance = find_substance(name)
    if temperature or (pressure and "temperature" in given and "liquid" in (phase, substance.phase)):
        marks.discard("saturated")
    given |= moved
    if phase and substance.phase and phase != substance.phase:
        raise PipexlError(f'{substance.name} is known only as a {substance.phase}; see =PIPELIST("fluids").')
    share = given.get("mass share", given.get("volume share", nan))
    state = substance.model(
        Conditions(
            given.get("temperature", nan),
            given.get("pressure", nan),
            share,
            "volume share" in given,
            phase,
            "saturated" in marks,
            points,
            given.get("density", nan),
        )
    )
    if isnan(state.fraction) and not isnan(share):
        raise PipexlError(f"{substance.name} is known only pure; state the mixture's density and viscosity.")
    if "pressure" in given or "saturated" in marks:
        state = state._replace(stated_pressure=state.pressure)
    return _with_stated(state._replace(name=substance.name, phase=state.phase or substance.phase), given)


def _read_labelled(text: str, kind: re.Match[str], moved: dict[str, float]) -> State:
    figures, rest = labelled.take_figures(text[kind.end() :], gas=kind.re is labelled.GAS)
    words, measures = _split(rest)
    if words:
        raise PipexlError(f"{quoted(words)} is not understood in {quoted(text)}.")
    if kind.re is labelled.GAS:
        return labelled.gas_state(figures, _distinct(text, measures) | moved)
    return labelled.liquid_state(kind, figures, _distinct(text, measures))


def stated_pressure(text: str) -> float:
    """The absolute pressure in a fluid's tidy text, or NaN."""
    measures = (
        (number, match_unit(_split_label(words)[0], "pressure", LEVEL))
        for number, words in split_measures(text)[1]
    )
    return next((unit.to_si(number) for number, unit in measures if unit), nan)


def as_fluid(state: State) -> Fluid:
    """One state's properties."""
    return Fluid(*(UNKNOWN if isnan(value := getattr(state, name)) else one(value) for name in Fluid._fields))


def _distinct(text: str, measures: list[tuple[str, float]]) -> dict[str, float]:
    given = dict(measures)
    if len(given) < len(measures) or {"viscosity", "kinematic viscosity"} <= set(given):
        raise PipexlError(f"{quoted(text)} gives one property twice; keep one.")
    if "bulk modulus" in given and "density" in given:
        given["velocity"] = sqrt(given.pop("bulk modulus") / given["density"])
    return given


def _split(text: str) -> tuple[str, list[tuple[str, float]]]:
    """A fluid's name, and each figure in SI with what it is."""
    grade = _GRADE.match(text)
    words, numbers = split_measures(text[grade.end() :].strip() if grade else text)
    name, label = _split_label(words)
    measures = []
    for number, words in numbers:
        symbol, following = _split_label(words)
        measures.append(_measure(number, symbol, label))
        label = following
    return f"{grade[0] if grade else ''} {name}".strip(), measures


def _split_label(words: str) -> tuple[str, str]:
    """Words, less any label at their end for the next figure, and that label."""
    found = _LABEL.search(words)
    return _LINK.sub("", words[: found.start()] if found else words), found[1].lower() if found else ""


def _measure(number: float, symbol: str, label: str) -> tuple[str, float]:
    if label.startswith("s") and not symbol:
        kind, value = "density", number * _WATER_AT_60_F
    elif share := _SHARES.get(symbol.lower().replace(" ", "")):
        return "volume share" if share[1] else "mass share", number * share[0]
    elif not symbol:
        raise PipexlError(f'{number:g} needs its unit, as in "water 20 C" or "998 kg/m3 1.002 cP".')
    else:
        unit = find_unit(symbol, *(("pressure", LEVEL) if label else _KINDS))
        kind, value = (
            _PRESSURES.get(label, "vapour pressure") if label else unit.kind.replace(LEVEL, "pressure"),
            unit.to_si(number),
        )
    if value < 0 or (value == 0 and not label.startswith(("v", "p"))):
        zero = "absolute zero" if kind in ("temperature", "pressure") else "zero"
        raise PhysicsError(f"its {kind} must be above {zero}.")
    return kind, value


def _take_points(measures: list[tuple[str, float]]) -> tuple[tuple[float, float], ...]:
    """Remove each kinematic viscosity that a temperature follows, and give those pairs."""
    points = []
    for at in reversed(range(len(measures) - 1)):
        if [kind for kind, _ in measures[at : at + 2]] == ["kinematic viscosity", "temperature"]:
            points.append((measures.pop(at + 1)[1], measures.pop(at)[1]))
    return tuple(points)


def _with_stated(state: State, given: dict[str, float]) -> State:
    density = given.get("density", state.density)
    if "viscosity" in given and isnan(density):
        raise PipexlError('a dynamic viscosity needs a density beside it, as in "998 kg/m3 1.002 cP".')
    dynamic = given.get("viscosity", state.kinematic_viscosity * state.density)
    restated = {"viscosity", "density"} & set(given)
    viscosity = dynamic / density if restated else state.kinematic_viscosity
    return state._replace(
        density=density,
        kinematic_viscosity=given.get("kinematic viscosity", viscosity),
        vapour_pressure=given.get("vapour pressure", state.vapour_pressure),
        heat_capacity=given.get("heat capacity", state.heat_capacity),
        sound_speed=sqrt(given["bulk modulus"] / density)
        if "bulk modulus" in given
        else given.get("velocity", state.sound_speed),
        critical_pressure=given.get("critical pressure", state.critical_pressure),
    )


class FluidReader(Each):
    """Any fluid, as its properties."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Fluid:
        """Fluids of these kinematic viscosities."""
        return Fluid(units["kinvisc"].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> Fluid:
        """Properties, or a name and a state."""
        return as_fluid(read_fluid(text))

    def finish(self, value: Fluid, context: Context) -> Fluid:
        """Check the viscosity."""
        PhysicsError.unless(~(value.kinematic_viscosity <= 0), "its viscosity must be above zero.")
        return value
