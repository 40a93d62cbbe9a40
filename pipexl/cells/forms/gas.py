"""The arguments of the gas functions: the gas itself, its flow and the model of its line."""

import re
from math import isnan
from typing import NamedTuple

import numpy as np

from pipexl.cells.forms.fluid import read_fluid, stated_pressure
from pipexl.cells.numerals import NUMBER, read_number, split_measure
from pipexl.cells.readers import Context, Each, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.units import Unit, find_unit, match_unit
from pipexl.errors import PhysicsError, PipexlError, about, quoted, unknown
from pipexl.hydraulics.arrays import ZERO, Floats, one
from pipexl.hydraulics.constants import GAS_CONSTANT
from pipexl.hydraulics.gas import Gas
from pipexl.hydraulics.pipelines import PIPELINES, Pipeline

_KINDS = ("mass flow", "standard flow", "actual flow")


def gas_at(text: str, pressure: Floats, inlet: Floats) -> Gas:
    """The gas of some tidy text, at absolute pressures. Any pressure in the text must be the inlet's."""
    with about("gas"):
        PipexlError.unless(
            ~(np.abs(stated_pressure(text) - inlet) > 1e-3 * inlet),
            "the pressure in its text is not the inlet's; leave it out.",
        )
        levels, places = np.unique(pressure, return_inverse=True)
        rows = []
        for level in levels.tolist():
            try:
                rows.append(_properties(text, level))
            except PhysicsError as error:
                raise PhysicsError(error.reason, pressure == level) from None
    return Gas(*np.array(rows)[places].T)


def _properties(text: str, pressure: float) -> tuple[float, ...]:
    state = read_fluid(text, pressure=pressure)
    if state.phase == "liquid":
        raise PhysicsError(f"{quoted(text)} is a liquid at this pressure.")
    if isnan(state.molar_mass):
        raise PipexlError(
            f'{quoted(text)} is not a gas; write it as in "air 20 C" or "gas M 28.97, 300 K, 0.018 cP".'
        )
    compressibility = pressure * state.molar_mass / (state.density * GAS_CONSTANT * state.temperature)
    exponent = state.density * state.sound_speed**2 / pressure
    return (
        state.molar_mass,
        state.temperature,
        compressibility,
        exponent,
        state.kinematic_viscosity * state.density,
    )


def flow_unit(text: str) -> Unit:
    """A unit of mass, standard or actual flow. A bare volume could be either of the last two."""
    if match_unit(text, "flow"):
        raise PipexlError(
            f"{quoted(text)} could be actual or standard; write am3/h, acfm, Nm3/h, Sm3/h or scfm."
        )
    return find_unit(text, *_KINDS)


class GasFlow(NamedTuple):
    """A flow in kg/s, mol/s or m3/s, and which of those it is."""

    value: Floats
    kind: Floats = ZERO

    @classmethod
    def of(cls, number: float, unit: Unit) -> "GasFlow":
        """A number of some unit."""
        return cls(one(unit.to_si(number)), one(_KINDS.index(unit.kind)))

    def mass(self, gas: Gas, pressure: Floats) -> Floats:
        """The mass flow, where an actual flow is at some absolute pressure."""
        return self.value * np.where(
            self.kind == 0, 1, np.where(self.kind == 1, gas.molar_mass, gas.density(pressure))
        )


class GasFlowReader(Each):
    """A plain number is a mass flow."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> GasFlow:
        """Mass flows."""
        return GasFlow(units["massflow"].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> GasFlow:
        """A number and its unit."""
        if not (measure := split_measure(text)):
            raise PipexlError(f'{quoted(text)} is not a flow; write it as in "2.5 kg/s" or "7000 Nm3/h".')
        return GasFlow.of(measure[0], flow_unit(measure[1]))

    def finish(self, value: GasFlow, context: Context) -> GasFlow:
        """Check the sign."""
        Sign.NOT_NEGATIVE.check(value.value)
        return value


class Model(NamedTuple):
    """How a gas line is worked out."""

    adiabatic: bool = False
    pipeline: Pipeline | None = None


_MODELS = {"isothermal": Model(), "adiabatic": Model(adiabatic=True)} | {
    name: Model(pipeline=each) for name, each in PIPELINES.items()
}


def read_model(text: str) -> Model:
    """Read a model, and a pipeline equation's efficiency.

    >>> read_model("Panhandle A, E=0.92").pipeline.efficiency
    0.92
    """
    found = re.fullmatch(rf"(.*?)[,; ]+E ?= ?({NUMBER})", text, re.IGNORECASE)
    name = found[1] if found else text
    model = next(
        (each for known, each in _MODELS.items() if known.lower() == name.lower().replace("-", " ")), None
    )
    if model is None:
        raise unknown(name, "a model", _MODELS)
    if not found:
        return model
    if not model.pipeline or not 0.5 <= (efficiency := read_number(found[2])) <= 1.1:
        raise PipexlError("only Weymouth and Panhandle take an efficiency, and it is from 0.5 to 1.1.")
    return Model(pipeline=model.pipeline._replace(efficiency=efficiency))
