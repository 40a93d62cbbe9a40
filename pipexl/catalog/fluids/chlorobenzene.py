"""Liquid chlorobenzene, which CoolProp lacks."""

from math import exp, log, nan

from pipexl.catalog.fluids.state import Conditions, State

_NAME = "chlorobenzene"
_MELTING_POINT, _CRITICAL_TEMPERATURE, _MOLAR_MASS = 227.95, 632.35, 112.557


def state(given: Conditions) -> State:
    """Density by Yaws' form of the Rackett equation, and the rest by the DIPPR fits in Perry's Handbook.

    The range is that of the viscosity fit. The heat capacity fit ends at 360 K.
    """
    given.refuse_frozen(_NAME, _MELTING_POINT)
    t = given.kelvin(_NAME, 250, 540)
    density = 370.6 * 0.2708 ** -((1 - t / _CRITICAL_TEMPERATURE) ** (2 / 7))
    viscosity = exp(0.15772 + 540.5 / t - 1.6075 * log(t))
    vapour_pressure = exp(54.144 - 6244.4 / t - 4.5343 * log(t) + 4.703e-18 * t**6)
    heat_capacity = (
        (-1307500 + 15338 * t - 53.974 * t**2 + 0.063483 * t**3) / _MOLAR_MASS if t <= 360 else nan
    )
    pressure = given.liquid_pressure(_NAME, vapour_pressure)
    return State(viscosity / density, density, vapour_pressure, heat_capacity, nan, t, pressure)
