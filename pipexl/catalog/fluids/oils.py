"""Mineral oils, whose viscosity follows a straight line on the ASTM D341 chart."""

from dataclasses import dataclass
from functools import cache
from math import exp, isnan, log, log10, nan, sqrt

from pipexl.catalog.fluids.state import Conditions, State
from pipexl.catalog.tables import read_rows
from pipexl.errors import PhysicsError, PipexlError
from pipexl.hydraulics.constants import ZERO_CELSIUS

_CENTISTOKES = 1e-6
_THINNEST = 2 * _CENTISTOKES  # below this, Walther's equation needs more terms
_RANGE = (ZERO_CELSIUS - 10, ZERO_CELSIUS + 150)  # wax forms below it
_TYPICAL_DENSITY = 875.0  # at 15 °C; real grades run from about 850 to 905


@cache
def grades() -> dict[str, tuple[float, float]]:
    """Kinematic viscosity at 40 °C and 100 °C, by ISO grade."""
    return {
        row["grade"]: (float(row["at_40"]) * _CENTISTOKES, float(row["at_100"]) * _CENTISTOKES)
        for row in read_rows("oil_grades")
    }


@dataclass(frozen=True)
class Grade:
    """The model of an ISO viscosity grade."""

    grade: str

    def __call__(self, given: Conditions) -> State:
        """A typical mineral oil of the grade. Its vapour pressure is too low to matter."""
        kelvin = given.kelvin(f"ISO VG {self.grade}", *_RANGE)
        at_40, at_100 = grades()[self.grade]
        points = ((ZERO_CELSIUS + 40, at_40), (ZERO_CELSIUS + 100, at_100))
        caution = "A grade fixes viscosity only at 40 °C and within 10 %; viscosity index 100 is assumed."
        density = given.density
        if isnan(density):
            expansion = (
                0.6278 / _TYPICAL_DENSITY * (kelvin - ZERO_CELSIUS - 15)
            )  # ASTM D1250, lubricating oils
            density = _TYPICAL_DENSITY * exp(-expansion * (1 + 0.8 * expansion))
            caution += f" So is a density of {_TYPICAL_DENSITY:g} kg/m3 at 15 °C."
        heat_capacity = (1685 + 3.39 * (kelvin - ZERO_CELSIUS)) / sqrt(_TYPICAL_DENSITY / 1000)  # Cragoe
        return State(
            _walther(points, kelvin), density, 0.0, heat_capacity, nan, kelvin, given.pascals, caution=caution
        )


def from_two_points(given: Conditions) -> State:
    """An oil whose viscosity is known at two temperatures. Nothing else about it is assumed."""
    if len(given.points) != 2 or isnan(given.temperature):
        raise PipexlError(
            'oil needs two viscosities and a temperature, as in "oil 46 cSt at 40 C, 6.8 cSt at 100 C, at 60 C"; '
            'or give a grade, as in "ISO VG 46 60 C".'
        )
    (cold, thick), (hot, thin) = sorted(given.points)
    if not (0 < cold < hot and thick > thin):
        raise PhysicsError("an oil must be thinner at its higher temperature; check the two points.")
    kelvin = given.kelvin("oil", min(_RANGE[0], cold), max(_RANGE[1], hot))
    return State(_walther(given.points, kelvin), given.density, temperature=kelvin, pressure=given.pascals)


def _walther(points: tuple[tuple[float, float], ...], kelvin: float) -> float:
    """Interpolate on log log(cSt + 0.7) against log T."""
    too_thin = PhysicsError("ASTM D341 is used only down to 2 cSt; state this oil's viscosity directly.")
    if min(viscosity for _, viscosity in points) < _THINNEST:
        raise too_thin
    (x1, y1), (x2, y2) = ((log(t), log(log10(viscosity / _CENTISTOKES + 0.7))) for t, viscosity in points)
    chart = y1 + (y2 - y1) * (log(kelvin) - x1) / (x2 - x1)
    if chart > log(8):
        raise PhysicsError("the oil would be too stiff to flow; check its viscosities and the temperature.")
    viscosity: float = (10 ** exp(chart) - 0.7) * _CENTISTOKES
    if viscosity < _THINNEST:
        raise too_thin
    return viscosity
