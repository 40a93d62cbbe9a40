"""Units of measure, and the ways in which people spell them."""

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from pipexl.errors import PipexlError, quoted, unknown
from pipexl.hydraulics.arrays import Floats
from pipexl.hydraulics.constants import (
    ATMOSPHERE,
    FOOT,
    GAS_CONSTANT,
    GRAVITY,
    HORSEPOWER,
    INCH,
    POUND,
    PSI,
    US_GALLON,
    ZERO_CELSIUS,
)

Number = TypeVar("Number", float, Floats)

LEVEL = "pressure level"  # gauge or absolute, where a plain "pressure" may also be a difference


class Unit(NamedTuple):
    """A unit, as the straight line that takes its numbers to SI."""

    symbol: str
    kind: str
    factor: float
    offset: float = 0.0

    def to_si(self, value: Number) -> Number:
        """A number in this unit, in SI."""
        return value * self.factor + self.offset

    def from_si(self, value: Number) -> Number:
        """An SI number, in this unit."""
        return (value - self.offset) / self.factor


# Each key lists a unit's symbol and then its other spellings.
_Sizes = dict[str, float]
_BTU = 1055.05585262  # International Table
_IMPERIAL_GALLON = 4.54609e-3
_WATER = 1000 * GRAVITY  # the conventional water column
_MERCURY = 13595.1 * GRAVITY
_DAY = 86400

_LENGTHS: _Sizes = {
    "m|metre|metres|meter|meters|mAOD|mAHD|masl": 1,
    "mm|millimetre|millimetres|millimeter|millimeters": 1e-3,
    "cm": 1e-2,
    "km": 1e3,
    "um|micron|microns": 1e-6,
    "in|inch|inches|\"|''": INCH,
    "ft|foot|feet|'": FOOT,
    "yd|yard|yards": 3 * FOOT,
    "mi|mile|miles": 5280 * FOOT,
    "mil|mils|thou": INCH / 1000,
    "mft|millifeet": FOOT / 1000,
}
_AREAS: _Sizes = {"m2": 1, "cm2": 1e-4, "mm2": 1e-6, "ft2|sq ft": FOOT**2, "in2|sq in": INCH**2}
_VOLUMES: _Sizes = {
    "m3|cu m": 1,
    "L|litre|litres|liter|liters|dm3": 1e-3,
    "cm3|cc": 1e-6,
    "ft3|cu ft": FOOT**3,
    "in3|cu in": INCH**3,
    "gal|US gal|gallon|gallons": US_GALLON,
    "imp gal|UK gal": _IMPERIAL_GALLON,
    "bbl|barrel|barrels": 42 * US_GALLON,
}
_SHORT_TIMES: _Sizes = {"s|sec|second": 1, "min|minute": 60, "h|hr|hour": 3600}
_TIMES = _SHORT_TIMES | {"d|day": _DAY}
_MASSES: _Sizes = {"kg": 1, "g": 1e-3, "t|tonne|tonnes": 1e3, "lb|lbm|lbs": POUND}
# A standard volume is an amount, in moles: that of an ideal gas at one atmosphere and 0 °C, 15 °C or 60 °F.
_NORMAL, _SCF = (
    ATMOSPHERE / (GAS_CONSTANT * ZERO_CELSIUS),
    ATMOSPHERE * FOOT**3 / (GAS_CONSTANT * 519.67 / 1.8),
)
_STANDARD_VOLUMES: _Sizes = {
    "Nm3": _NORMAL,
    "NL": _NORMAL / 1e3,
    "Sm3": ATMOSPHERE / (GAS_CONSTANT * 288.15),
    "scf": _SCF,
    "kmol": 1e3,
    "mol": 1,
}
_STANDARD_FLOWS: _Sizes = {"Nm3/h": _NORMAL / 3600} | {
    f"{prefix}scf{time}": size * _SCF / seconds
    for prefix, size in (("", 1), ("M", 1e3), ("MM", 1e6))
    for time, seconds in (("m", 60), ("h", 3600), ("d", _DAY))
}
_MARKABLE_PRESSURES: _Sizes = {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "mbar": 100, "psi": PSI}
_PRESSURES: _Sizes = _MARKABLE_PRESSURES | {
    "GPa": 1e9,
    "hPa": 100,
    "N/m2": 1,
    "kN/m2": 1e3,
    "N/mm2": 1e6,
    "atm": ATMOSPHERE,
    "lbf/in2": PSI,
    "ksi": 1000 * PSI,
    "lbf/ft2|psf": PSI / 144,
    "lbf/100 ft2|lb/100 ft2": PSI / 14400,
    "kgf/cm2|kg/cm2": GRAVITY * 1e4,
    "mH2O|mwc|mwg": _WATER,
    "mmH2O|mmwc|mmwg": _WATER / 1000,
    "ftH2O|ftwc|ftwg": _WATER * FOOT,
    "inH2O|inwc|inwg": _WATER * INCH,
    "mmHg": _MERCURY / 1000,
    "inHg": _MERCURY * INCH,
    "torr": ATMOSPHERE / 760,
}
_CELSIUS, _FAHRENHEIT = "°C|C|degC|celsius", "°F|F|degF|fahrenheit"
_DEGREES: _Sizes = {"K|kelvin": 1, _CELSIUS: 1, _FAHRENHEIT: 5 / 9, "°R|degR|rankine": 5 / 9}
_ZEROS = {_CELSIUS: ZERO_CELSIUS, _FAHRENHEIT: 459.67 * 5 / 9}


def _per(tops: _Sizes, bottoms: _Sizes) -> _Sizes:
    return {
        "|".join(f"{above}/{below}" for above in top.split("|") for below in bottom.split("|")): a / b
        for top, a in tops.items()
        for bottom, b in bottoms.items()
    }


def _marked(marks: str) -> _Sizes:
    return {
        "|".join(symbol + mark for mark in marks.split("|")): size
        for symbol, size in _MARKABLE_PRESSURES.items()
    }


_GAUGES = _marked("g| gauge")
_SIZES: dict[str, _Sizes] = {
    "length": _LENGTHS,
    "area": _AREAS,
    "volume": _VOLUMES,
    "time": _TIMES,
    "mass": _MASSES,
    "flow": {
        "m3/h": 1 / 3600,
        "L/s": 1e-3,
        "gpm|US gpm": US_GALLON / 60,
        "gph": US_GALLON / 3600,
        "gpd": US_GALLON / _DAY,
        "igpm": _IMPERIAL_GALLON / 60,
        "cfs|cusec": FOOT**3,
        "cfm": FOOT**3 / 60,
        "cfh": FOOT**3 / 3600,
        "lps": 1e-3,
        "lpm": 1e-3 / 60,
        "lph": 1e-3 / 3600,
        "cms|cumec": 1,
        "cmh": 1 / 3600,
        "cmd": 1 / _DAY,
        "MGD": 1e6 * US_GALLON / _DAY,
        "IMGD": 1e6 * _IMPERIAL_GALLON / _DAY,
        "ML/d|ML/day|MLD": 1e3 / _DAY,
        "AFD|acre-ft/d": 43560 * FOOT**3 / _DAY,
        "bpd": 42 * US_GALLON / _DAY,
        "bph": 42 * US_GALLON / 3600,
    }
    | _per(_VOLUMES, _TIMES)
    | _per({"mL": 1e-6}, _SHORT_TIMES),
    "standard flow": _STANDARD_FLOWS | _per(_STANDARD_VOLUMES, _TIMES),
    "actual flow": _Sizes(acfm=FOOT**3 / 60, acfh=FOOT**3 / 3600) | _per({"am3": 1, "acf": FOOT**3}, _TIMES),
    "mass flow": _per(_MASSES, _TIMES),
    "velocity": _per({"m": 1, "ft|feet": FOOT, "cm": 1e-2, "mm": 1e-3, "km": 1e3, "in": INCH}, _SHORT_TIMES)
    | _Sizes(fps=FOOT, fpm=FOOT / 60, mph=5280 * FOOT / 3600),
    "pressure": _PRESSURES,
    LEVEL: _marked("a| abs") | _GAUGES,
    "density": {**_per(_MASSES, _VOLUMES), "g/mL": 1e3, "pcf": POUND / FOOT**3},
    "viscosity": {
        "Pa.s|N.s/m2|kg/(m.s)|kg/m/s": 1,
        "cP|centipoise": 1e-3,
        "mPa.s": 1e-3,
        "uPa.s": 1e-6,
        "P|poise": 0.1,
        "lb/(ft.s)|lbm/(ft.s)|lb/ft/s": POUND / FOOT,
        "lb/(ft.h)|lbm/(ft.h)|lb/(ft.hr)": POUND / FOOT / 3600,
        "lbf.s/ft2|slug/(ft.s)": PSI / 144,
    },
    "kinematic viscosity": {"cSt|centistokes": 1e-6, "St|stokes": 1e-4} | _per(_AREAS, {"s|sec": 1}),
    "power": {
        "W|watt|watts": 1,
        "kW": 1e3,
        "MW": 1e6,
        "hp|bhp": HORSEPOWER,
        "Btu/h|Btu/hr|Btuh": _BTU / 3600,
        "MBH|kBtu/h": _BTU / 3.6,
        "TR|tons of refrigeration": 12000 * _BTU / 3600,
        "kcal/h": 4186.8 / 3600,
    },
    "temperature": _DEGREES,
    "temperature difference": _DEGREES,
    "heat capacity": {
        "J/(kg.K)|J/kg/K|J/(kg.°C)|J/(kg.C)": 1,
        "kJ/(kg.K)|kJ/kg/K|kJ/(kg.°C)|kJ/(kg.C)|J/(g.K)": 1e3,
        "Btu/(lb.°F)|Btu/(lb.F)|Btu/lb/F|Btu/(lbm.F)|kcal/(kg.K)|kcal/(kg.C)": 4186.8,
    },
    "head per length": {
        "m/m|ft/ft": 1,
        "m/100 m|%": 0.01,
        "ft/100 ft": 0.01,
        "m/km|mm/m|ft/1000 ft": 0.001,
        "in/ft": 1 / 12,
    },
    "pressure per length": _per(
        {name: _PRESSURES[name] for name in (*_MARKABLE_PRESSURES, "mmH2O|mmwc|mmwg", "inH2O|inwc|inwg")},
        {"m": 1, "100 m": 100, "km": 1e3, "ft": FOOT, "100 ft": 100 * FOOT},
    ),
    "momentum flux": {"kg/(m.s2)|Pa": 1, "kPa": 1e3, "lb/(ft.s2)|lbm/(ft.s2)": POUND / FOOT},
    "conductivity": {
        "W/(m.K)|W/m/K|W/(m.°C)|W/(m.C)": 1,
        "Btu/(h.ft.°F)|Btu/(h.ft.F)|Btu/(hr.ft.F)": _BTU / 2000 / FOOT,
        "Btu.in/(h.ft2.°F)|Btu.in/(h.ft2.F)": _BTU / 24000 / FOOT,
    },
    "heat transfer coefficient": {
        "W/(m2.K)|W/m2/K|W/(m2.°C)|W/(m2.C)": 1,
        "Btu/(h.ft2.°F)|Btu/(h.ft2.F)|Btu/(hr.ft2.F)": _BTU / 2000 / FOOT**2,
    },
    "surface tension": {"N/m": 1, "mN/m|dyn/cm": 1e-3, "lbf/ft": PSI / 144 * FOOT},
    "angle": {"deg|degree|degrees|°": math.pi / 180, "rad": 1},
}
_OFFSETS = {"temperature": _ZEROS, LEVEL: dict.fromkeys(_GAUGES, ATMOSPHERE)}
KINDS = tuple(_SIZES)

# Letter case does not matter, except where it turns milli into mega.
_MILLI_OR_MEGA = re.compile(r"mPa[ag]?|MPa\W?s(?:ec)?|mW|m[lL]/d(?:ay)?|M[lL]/(?:s|min|h|hr)|Mm")


def _key(spelling: str) -> str:
    return re.sub(r"[ .·⋅*^()-]", "", spelling.lower().replace(" per ", "/"))


@cache
def _spellings(kind: str) -> dict[str, Unit]:
    found = {}
    for spellings, size in _SIZES[kind].items():
        names = spellings.split("|")
        unit = Unit(names[0], kind, size, _OFFSETS.get(kind, {}).get(spellings, 0.0))
        found.update({_key(name): unit for name in names})
    return found


def symbols(kind: str) -> list[str]:
    """The usual symbol of each unit of one kind."""
    return list(dict.fromkeys(spellings.split("|")[0] for spellings in _SIZES[kind]))


def match_unit(text: str, *kinds: str) -> Unit | None:
    """The unit that some tidy text spells, among the given kinds."""
    if _MILLI_OR_MEGA.fullmatch(text):
        raise PipexlError(f"{quoted(text)} looks like a slip between milli (m) and mega (M); check its case.")
    if re.search(r"-\d|^[\d.,^]", text):  # a negative power or a stray number must not fold away
        return None
    key = _key(text)
    return next((_spellings(kind)[key] for kind in kinds if key in _spellings(kind)), None)


@lru_cache(maxsize=1024)
def find_unit(text: str, *kinds: str) -> Unit:
    """The unit that some tidy text spells, which must be of one of the given kinds.

    >>> find_unit("M^3/hr", "flow").symbol
    'm3/h'
    """
    if unit := match_unit(text, *kinds):
        return unit
    if _key(text) in ("ton", "tons"):
        raise PipexlError(
            f'{quoted(text)} has several meanings; write "TR" for refrigeration, or "t" for tonnes.'
        )
    wanted = "a known unit" if len(kinds) > 2 else f"a unit of {kinds[0]}"
    cure = f"se one such as {', '.join(symbols(kinds[0])[:4])}."
    if other := match_unit(text, *KINDS):
        if other.kind == LEVEL and "pressure" in kinds:
            raise PipexlError(
                f"{quoted(text)} is gauge or absolute, but this takes a plain unit such as bar."
            )
        if other.kind in ("standard flow", "actual flow"):
            raise PipexlError(
                f"{quoted(text)} is a gas's {other.kind}; use it in the gas functions, or GASCONVERT it."
            )
        raise PipexlError(f"{quoted(text)} is a unit of {other.kind}, not of {kinds[0]}; u{cure}")
    raise unknown(text, wanted, (symbol for kind in kinds for symbol in symbols(kind)), f"U{cure}")
