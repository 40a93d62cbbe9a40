"""Named fluids, and their properties at a temperature and pressure."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pipexl.catalog.fluids import chlorobenzene, coolprop, oils, water
from pipexl.catalog.fluids.state import Conditions, Model, State
from pipexl.errors import unknown

__all__ = ["Conditions", "State", "Substance", "find_substance", "substances"]


class Substance(NamedTuple):
    """A fluid that has a name."""

    name: str
    model: Model
    example: str
    source: str
    phase: str = ""
    """The phase that its name implies, if any."""


_OWN = (
    Substance("water", water.water, "20 C", "IAPWS-IF97 and IAPWS 2008, by seuif97", "liquid"),
    Substance("steam", water.steam, "10 bara", "IAPWS-IF97 and IAPWS 2008, by seuif97", "gas"),
    Substance(
        "seawater",
        coolprop.seawater,
        "15 C",
        "Sharqawy et al. (2010), by CoolProp; 3.5 % salt unless stated",
        "liquid",
    ),
    Substance(
        "ethylene glycol", coolprop.ETHYLENE_GLYCOL, "30% 20 C", "Melinder (2010), by CoolProp", "liquid"
    ),
    Substance(
        "propylene glycol", coolprop.PROPYLENE_GLYCOL, "30% 20 C", "Melinder (2010), by CoolProp", "liquid"
    ),
    Substance(
        "chlorobenzene",
        chlorobenzene.state,
        "20 C",
        "Density: Yaws; others: Perry's Handbook, 8th edition",
        "liquid",
    ),
    Substance(
        "oil",
        oils.from_two_points,
        "46 cSt at 40 C, 6.8 cSt at 100 C, 870 kg/m3, at 60 C",
        "ASTM D341",
        "liquid",
    ),
)
_SYNONYMS = {
    "freshwater": "water",
    "h2o": "water",
    "saturatedsteam": "steam",
    "superheatedsteam": "steam",
    "meg": "ethyleneglycol",
    "eg": "ethyleneglycol",
    "mpg": "propyleneglycol",
    "pg": "propyleneglycol",
}


def _grades() -> Iterator[Substance]:
    for grade in oils.grades():
        yield Substance(
            f"ISO VG {grade}",
            oils.Grade(grade),
            "40 C",
            "ISO 3448 at viscosity index 100; ASTM D341",
            "liquid",
        )


def _pure(name: str) -> Substance:
    return Substance(name, coolprop.Pure(name), "20 C", "CoolProp")


def substances() -> list[Substance]:
    """Every named fluid. This loads CoolProp, which takes seconds."""
    return [*_OWN, *_grades(), *map(_pure, coolprop.pure_names())]


def find_substance(name: str) -> Substance:
    """The fluid of a name, in any letter case."""
    plain = coolprop.plain(name)
    plain = _SYNONYMS.get(plain, re.sub(r"^(?:oil)?(?:iso)?vg(\d+)(?:oil)?$", r"isovg\1", plain))
    for substance in (*_OWN, *_grades()):
        if coolprop.plain(substance.name) == plain:
            return substance
    if pure := coolprop.find_pure(plain):
        return _OWN[0] if pure == "Water" else _pure(pure)
    raise unknown(name, "a fluid", (each.name for each in substances()), '=PIPELIST("fluids") lists them.')
