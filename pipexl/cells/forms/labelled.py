"""Fluids that are described by labelled figures: gases with no name, and non-Newtonian liquids."""

import re
from collections.abc import Mapping
from math import isnan, nan, sqrt

from pipexl.catalog.fluids import State
from pipexl.cells.numerals import NUMBER, read_number
from pipexl.cells.units import find_unit
from pipexl.errors import PhysicsError, PipexlError
from pipexl.hydraulics.constants import AIR_MOLAR_MASS, ATMOSPHERE, GAS_CONSTANT

GAS = re.compile(r"(?:ideal |natural )?gas\b,?(?=.*\b(?:M|MW|molar mass|SG) ?[=:]? ?\d)", re.IGNORECASE)
RHEOLOGY = re.compile(r"(?:(power[ -]law)|(bingham)(?: plastic)?|herschel[ -]bulkley)\b[,:]?", re.IGNORECASE)

# A K that follows a number is kelvin, so K and k are looked for once the other labels have gone.
_GAS_LABELS = {
    "M": ("MW|M|molar mass", "(?: ?(?:g/mol|kg/kmol))?"),
    "SG": ("SG", ""),
    "Z": ("Z", ""),
    "k": (r"(?<!\d )k|gamma", ""),
}
_LIQUID_LABELS = {
    "yield": ("yield(?: stress)?", r" ?([^\s,;]+)"),
    "n": ("n", ""),
    "K": (r"(?<!\d )K|consistency", r"(?: ?Pa\W?s(?:\^?n)?)?"),
}
_EXAMPLES = (
    "power law 1000 kg/m3, K 0.5, n 0.6",
    "bingham 1300 kg/m3, yield 6 Pa, 20 cP",
    "herschel-bulkley 1200 kg/m3, yield 5 Pa, K 0.3, n 0.7",
)


def take_figures(text: str, *, gas: bool) -> tuple[dict[str, float], str]:
    """The labelled figures of some text, and the rest of it."""
    figures = {}
    for name, (label, unit) in (_GAS_LABELS if gas else _LIQUID_LABELS).items():
        if found := re.search(rf"\b(?:{label}) ?[=:]? ?({NUMBER}){unit}", text, re.IGNORECASE):
            figures[name] = read_number(found[1]) * (
                find_unit(found[2], "pressure").factor if name == "yield" else 1
            )
            text = f"{text[: found.start()]},{text[found.end() :]}"
    return figures, re.sub(r" ?,[ ,]*(?!\d)", ", ", text).strip(" ,")


def gas_state(figures: Mapping[str, float], given: Mapping[str, float]) -> State:
    """A gas of some molar mass. Its Z is 1 unless it is given."""
    if (
        ("M" in figures) == ("SG" in figures)
        or "temperature" not in given
        or given.keys() - {"temperature", "pressure", "viscosity", "heat capacity"}
    ):
        raise PipexlError(
            'write a gas as in "gas M 28.97, 300 K, Z 0.99, k 1.4, 0.018 cP", or with SG for M.'
        )
    molar_mass = figures["M"] / 1e3 if "M" in figures else figures["SG"] * AIR_MOLAR_MASS
    z, k, kelvin, pressure = (
        figures.get("Z", 1.0),
        figures.get("k", nan),
        given["temperature"],
        given.get("pressure", ATMOSPHERE),
    )
    if not (0.002 <= molar_mass <= 0.4 and 0.2 <= z <= 2) or k < 1 or k > 2:
        raise PhysicsError("a gas has M from 2 to 400, Z from 0.2 to 2, and k from 1 to 2.")
    density = pressure * molar_mass / (z * GAS_CONSTANT * kelvin)
    viscosity = given.get("viscosity", nan) / density
    return State(
        viscosity,
        density,
        nan,
        given.get("heat capacity", nan),
        sqrt(k * pressure / density),
        kelvin,
        pressure,
        phase="gas",
        molar_mass=molar_mass,
    )


def liquid_state(kind: re.Match[str], figures: Mapping[str, float], given: Mapping[str, float]) -> State:
    """A liquid whose stress is its yield stress plus K times the shear rate to the power n. K is in Pa.s^n."""
    model = kind.lastindex - 1 if kind.lastindex else 2
    stated = {*figures, *given} - {"vapour pressure", "heat capacity", "velocity"}
    if stated != {"density", *(("K", "n"), ("yield", "viscosity"), ("yield", "K", "n"))[model]}:
        raise PipexlError(f'write it as in "{_EXAMPLES[model]}".')
    stress, consistency, index = (
        figures.get("yield", 0.0),
        figures.get("K", given.get("viscosity", nan)),
        figures.get("n", 1.0),
    )
    if stress < 0 or isnan(consistency) or consistency <= 0 or not 0.1 <= index <= 1.5:
        raise PhysicsError(
            "its yield stress cannot be negative, K must be above zero, and n is from 0.1 to 1.5."
        )
    density, vapour, capacity, sound = (
        given.get(name, nan) for name in ("density", "vapour pressure", "heat capacity", "velocity")
    )
    return State(
        nan,
        density,
        vapour,
        capacity,
        sound,
        phase="liquid",
        yield_stress=stress,
        consistency=consistency,
        flow_index=index,
    )
