"""The `units` argument: which unit a plain number is in, for each quantity."""

from dataclasses import dataclass
from functools import lru_cache

from pipexl.cells.numerals import tidy
from pipexl.cells.units import Number, Unit, find_unit
from pipexl.cells.values import Grid, as_text
from pipexl.errors import PipexlError, quoted, unknown

PRESETS = ("SI", "metric", "US")

# quantity: its kind of unit, then its unit in each preset
QUANTITIES = {
    "flow": ("flow", "m3/s", "L/s", "gpm"),
    "diameter": ("length", "m", "mm", "in"),
    "roughness": ("length", "m", "mm", "ft"),
    "length": ("length", "m", "m", "ft"),
    "head": ("length", "m", "m", "ft"),
    "velocity": ("velocity", "m/s", "m/s", "ft/s"),
    "pressure": ("pressure", "Pa", "kPa", "psi"),
    "density": ("density", "kg/m3", "kg/m3", "lb/ft3"),
    "viscosity": ("viscosity", "Pa.s", "cP", "cP"),
    "kinvisc": ("kinematic viscosity", "m2/s", "cSt", "ft2/s"),
    "power": ("power", "W", "kW", "hp"),
    "temperature": ("temperature", "°C", "°C", "°F"),
    "massflow": ("mass flow", "kg/s", "kg/h", "lb/h"),
}
_SYNONYMS = {"elevation": "head", "bore": "diameter", "kinematicviscosity": "kinvisc", "flowrate": "flow"}


@dataclass(frozen=True)
class UnitSystem:
    """A preset, and the units that override it.

    >>> read_units_text("US, flow=cfs").show("flow", 1.0)
    '35.31 cfs'
    """

    preset: str = "SI"
    overrides: tuple[tuple[str, Unit], ...] = ()

    def __getitem__(self, quantity: str) -> Unit:
        for name, unit in self.overrides:
            if name == quantity:
                return unit
        kind, *symbols = QUANTITIES[quantity]
        return find_unit(symbols[PRESETS.index(self.preset)], kind)

    def overriding(self, quantity: str, unit: Unit) -> "UnitSystem":
        """This system with one unit changed."""
        return UnitSystem(self.preset, ((quantity, unit), *self.overrides))

    def from_si(self, quantity: str, value: Number) -> Number:
        """An SI value as a plain number."""
        return self[quantity].from_si(value)

    def show(self, quantity: str, value: float) -> str:
        """An SI value as a message gives it."""
        return f"{float(f'{self.from_si(quantity, value):.4g}'):g} {self[quantity].symbol}"


@lru_cache(maxsize=256)
def read_units_text(text: str) -> UnitSystem:
    """Read a preset, with or without overrides."""
    parts = [part.partition("=") for part in tidy(text).replace(";", ",").split(",")]
    return _assemble([(name.strip(), unit.strip()) for name, _, unit in parts])


def read_units(grid: Grid) -> UnitSystem:
    """Read the `units` argument: text, or a two-column range of quantity and unit."""
    if len(grid.cells) == 1:
        return read_units_text(as_text(grid.cells[0]))
    if grid.width != 2:
        raise PipexlError("a range must have two columns, quantity and unit; or give SI, metric or US.")
    pairs = [(tidy(as_text(name)), tidy(as_text(unit))) for name, unit in grid.rows]
    return _assemble([pair for pair in pairs if pair[0].lower() != "quantity"])


def _assemble(pairs: list[tuple[str, str]]) -> UnitSystem:
    presets = {preset.lower(): preset for preset in PRESETS}
    chosen, overrides = set(), dict[str, Unit]()
    for name, symbol in filter(any, pairs):
        key = name.lower().replace(" ", "")
        quantity = _SYNONYMS.get(key, key)
        if key in ("preset", "units") or (not symbol and quantity not in QUANTITIES):
            preset = symbol or name
            if preset.lower() not in presets:
                raise unknown(preset, "a unit preset", PRESETS)
            chosen.add(presets[preset.lower()])
        elif quantity not in QUANTITIES:
            raise unknown(name, "a quantity", QUANTITIES)
        elif not symbol:
            raise PipexlError(f"{quoted(name)} has no unit; give it one or leave it out.")
        else:
            unit = find_unit(symbol, QUANTITIES[quantity][0])
            if overrides.setdefault(quantity, unit) != unit:
                raise PipexlError(f"{quantity} is given two units; keep one.")
    if len(chosen) > 1:
        raise PipexlError("it names two presets; keep one.")
    return UnitSystem(chosen.pop() if chosen else "SI", tuple(overrides.items()))
