"""The kinds of argument. A reader says how cells become the value that a function's body sees."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, ClassVar, NamedTuple

import numpy as np

from pipexl.cells.numerals import split_measure, tidy
from pipexl.cells.unit_systems import QUANTITIES, UnitSystem
from pipexl.cells.units import LEVEL, find_unit
from pipexl.cells.values import Cell, Grid, as_text
from pipexl.errors import PhysicsError, PipexlError, quoted, unknown
from pipexl.hydraulics.arrays import ZERO, Floats, one
from pipexl.hydraulics.constants import GRAVITY
from pipexl.hydraulics.fluid import Fluid
from pipexl.hydraulics.laws import CHURCHILL, FrictionLaw


class Context(NamedTuple):
    """The arguments on which the meaning of other arguments depends."""

    units: UnitSystem
    fluid: Fluid | None = None
    law: FrictionLaw = CHURCHILL

    @classmethod
    def among(cls, units: UnitSystem, values: Sequence[object]) -> "Context":
        """That of some arguments as read: their first fluid, and their method."""
        fluid = None
        law: FrictionLaw = CHURCHILL
        for value in reversed(values):
            if isinstance(value, Fluid):
                fluid = value
            elif isinstance(value, FrictionLaw):
                law = value
        return cls(units, fluid, law)


class Reader:
    """A kind of argument. Some serve as kinds of result too."""

    def finish(self, value: Any, context: Context) -> Any:
        """Settle what depends on other arguments, and check limits."""
        return value

    def write(self, values: Floats, context: Context) -> Floats:
        """SI results as plain numbers."""
        return values


class Each(Reader, ABC):
    """A per-pipe argument. Its cells become one record, a named tuple of arrays, for one call."""

    takes_units: ClassVar[bool] = True
    """Whether a unit in a table's header applies to its numbers."""

    @abstractmethod
    def from_numbers(self, numbers: Floats, units: UnitSystem) -> tuple[Floats, ...]:
        """The record for cells that hold plain numbers."""

    @abstractmethod
    def from_text(self, text: str, units: UnitSystem) -> tuple[Floats, ...]:
        """The record for one tidy text that is not a plain number."""


@dataclass(frozen=True)
class Choice(Reader):
    """An argument that may be a range, where the body runs once for each different value."""

    read: Callable[[Cell, UnitSystem], object]

    @classmethod
    def of_text(cls, parse: Callable[[str], object]) -> "Choice":
        """A choice that is read from the cell's tidy text."""
        return cls(lambda cell, _: parse(tidy(as_text(cell))))

    @classmethod
    def of_count(cls, low: int, high: int) -> "Choice":
        """A whole number within limits."""

        def parse(text: str) -> int:
            if not (text.isascii() and text.isdigit() and low <= int(text) <= high):
                raise PipexlError(f"it must be a whole number from {low} to {high}.")
            return int(text)

        return cls.of_text(parse)

    @classmethod
    def among(cls, kind: str, options: Mapping[str, object]) -> "Choice":
        """A choice of names, in any letter case."""
        lowered = {name.lower(): option for name, option in options.items()}

        def look_up(text: str) -> object:
            if text.lower() not in lowered:
                raise unknown(text, kind, options)
            return lowered[text.lower()]

        return cls.of_text(look_up)


@dataclass(frozen=True)
class Whole(Reader):
    """An argument that is read as one thing, such as a table, and is not broadcast."""

    read: Callable[[Grid, Context], object]
    keeps_errors: bool = False
    """Whether `read` sees Excel errors. Otherwise the first one becomes the result."""

    def finish(self, value: Grid, context: Context) -> object:
        """Read the cells, now that the units, the fluid and the method are known."""
        return self.read(value, context)


class Sign(Enum):
    """The values that a quantity may take."""

    ANY = ""
    POSITIVE = "it must be above zero."
    NOT_NEGATIVE = "it cannot be negative."

    def check(self, values: Floats) -> None:
        """Refuse values of the wrong sign. NaN stands for an optional value that was left out."""
        if self is not Sign.ANY:
            PhysicsError.unless(~(values <= 0 if self is Sign.POSITIVE else values < 0), self.value)


class Measure(NamedTuple):
    """SI values, some of which still have to be divided by the fluid's density."""

    value: Floats
    per_density: Floats = ZERO


# quantity: the other kind of unit that serves for it, and what divides it besides the density
_THROUGH_DENSITY = {
    "flow": ("mass flow", 1.0),
    "head": ("pressure", GRAVITY),
    "gradient": ("pressure per length", GRAVITY),
}


@dataclass(frozen=True)
class Quantity(Each):
    """A number in the unit that `units` gives its quantity, or text with a unit of its own."""

    quantity: str | None = None
    """None for a pure number."""
    sign: Sign = Sign.ANY
    level: bool = field(default=False, kw_only=True)
    """Whether this is an absolute pressure, which may be typed as gauge."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Measure:
        """Convert to SI."""
        return Measure(numbers if self.quantity is None else units[self.quantity].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> Measure:
        """Read a number and its unit."""
        measure = split_measure(text)
        if self.quantity is None:
            if measure and measure[1] == "%":
                return Measure(one(measure[0] / 100))
            raise PipexlError(f"{quoted(text)} is not a number; give one without a unit.")
        if measure is None:
            example = f"10 {units[self.quantity].symbol}"
            raise PipexlError(f'{quoted(text)} is not a number; give one, or text such as "{example}".')
        kind = QUANTITIES[self.quantity][0]
        other, divisor = _THROUGH_DENSITY.get(self.quantity, (LEVEL if self.level else kind, 0.0))
        unit = find_unit(measure[1], kind, other)
        value = one(unit.to_si(measure[0]))
        return Measure(value / divisor, one(1)) if divisor and unit.kind == other else Measure(value)

    def finish(self, value: Measure, context: Context) -> Floats:
        """Turn a mass flow into a flow and a pressure into a head, and check the sign."""
        values = value.value
        if value.per_density.any():
            density = (context.fluid or Fluid()).density
            indirect = value.per_density > 0
            other = _THROUGH_DENSITY[str(self.quantity)][0]
            PipexlError.unless(
                ~indirect | (density > 0), f"a {other} needs a fluid with a density; give a {self.quantity}."
            )
            values = np.where(indirect, values / density, values)
        self.sign.check(values)
        return values

    def write(self, values: Floats, context: Context) -> Floats:
        """Convert from SI."""
        return values if self.quantity is None else context.units.from_si(self.quantity, values)


class OpenFlow(Quantity):
    """A flow above zero, for a body that reads its own fluid: a row of values, and one that is 1 for a mass flow."""

    def finish(self, value: Measure, context: Context) -> Floats:
        """Check the sign."""
        Sign.POSITIVE.check(value.value)
        return np.array(np.broadcast_arrays(*value))
