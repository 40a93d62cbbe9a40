"""What a fluid model is given, what it gives, and the checks that models share."""

from collections.abc import Callable
from math import isnan, nan
from typing import NamedTuple

from pipexl.errors import PhysicsError, PipexlError
from pipexl.hydraulics.constants import ATMOSPHERE, ZERO_CELSIUS


class Conditions(NamedTuple):
    """What the user said of a fluid, in SI. NaN is "not said"."""

    temperature: float = nan
    pressure: float = nan
    fraction: float = nan
    by_volume: bool = False
    phase: str = ""
    saturated: bool = False
    points: tuple[tuple[float, float], ...] = ()
    """Known kinematic viscosities, each after its temperature."""
    density: float = nan

    def kelvin(self, name: str, low: float = 0, high: float = float("inf")) -> float:
        """The temperature, which must be given and be within a correlation's range."""
        if isnan(self.temperature):
            raise PipexlError(f'{name} needs a temperature, as in "{name} 20 C".')
        if not low - 1e-9 <= self.temperature <= high + 1e-9:
            raise PhysicsError(
                f"{name} is known only from {celsius(low)} to {celsius(high)}; check the temperature."
            )
        return self.temperature

    @property
    def pascals(self) -> float:
        """The absolute pressure: one atmosphere unless another is given."""
        return ATMOSPHERE if isnan(self.pressure) else self.pressure

    def refuse_frozen(self, name: str, freezing_point: float) -> None:
        """Refuse a temperature at which the fluid is solid."""
        if self.temperature < freezing_point - 1e-9:
            raise PhysicsError(f"{name} is frozen below {celsius(freezing_point)}; check the temperature.")

    def liquid_pressure(self, name: str, vapour_pressure: float) -> float:
        """The pressure of a liquid, which must be enough to stop it boiling."""
        if self.saturated:
            return vapour_pressure
        if self.pascals < vapour_pressure:
            raise PhysicsError(
                f"{name} would be boiling at {celsius(self.temperature)}; state a pressure above "
                f"{vapour_pressure / 1e5:.4g} bara, or check the temperature."
            )
        return self.pascals


class State(NamedTuple):
    """A fluid's properties in SI. NaN is unknown."""

    kinematic_viscosity: float = nan
    density: float = nan
    vapour_pressure: float = nan
    heat_capacity: float = nan
    sound_speed: float = nan
    temperature: float = nan
    pressure: float = nan
    fraction: float = nan
    """By mass, for a solution."""
    phase: str = ""
    name: str = ""
    caution: str = ""
    molar_mass: float = nan
    critical_pressure: float = nan
    stated_pressure: float = nan
    yield_stress: float = nan
    consistency: float = nan
    flow_index: float = nan

    @property
    def gas_pressure(self) -> float:
        """Its pressure, if it is a gas."""
        return self.pressure if self.phase == "gas" else nan


Model = Callable[[Conditions], State]


def celsius(kelvin: float) -> str:
    """A temperature as a message gives it."""
    return f"{round(kelvin - ZERO_CELSIUS, 1) + 0.0:g} °C"
