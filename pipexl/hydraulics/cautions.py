"""Where a line is outside what its friction law was made for."""

from collections.abc import Iterator

from pipexl.hydraulics.laws import LAMINAR_LIMIT, TURBULENT_LIMIT
from pipexl.hydraulics.line import Line

# The Re and the greatest relative roughness for which each correlation was published.
_RANGES = {"swamee-jain": (5e3, 1e8, 0.01)}
_MOODY_CHART = (TURBULENT_LIMIT, 1e8, 0.05)
_WATER_VISCOSITIES = (0.8e-6, 1.6e-6)  # about 4 to 30 °C
_FASTEST_HAZEN_WILLIAMS = 3.05


def cautions(line: Line, speed: float, reynolds: float, *, is_water: bool | None) -> Iterator[str]:
    """Warnings for one line. `is_water` is None for a fluid given by its properties."""
    name = line.law.name
    if LAMINAR_LIMIT < reynolds < TURBULENT_LIMIT:
        yield "The flow is transitional, so the real loss may lie anywhere between laminar and turbulent."
    if reynolds < TURBULENT_LIMIT and (line.fittings.crane > 0).any():
        yield 'Crane\'s K values are too low unless the flow is turbulent. Start the list with "3-K:".'
    if line.law.coefficient == "height":
        low, high, roughest = _RANGES.get(name, _MOODY_CHART)
        if reynolds >= TURBULENT_LIMIT and not low <= reynolds <= high:
            yield f"Re is outside the range of {name}, which is {low:g} to {high:g}."
        if reynolds > LAMINAR_LIMIT and (line.roughness > roughest * line.section.diameter).any():
            yield f"The relative roughness is outside the range of {name}, which ends at {roughest:g}."
        return
    if reynolds < TURBULENT_LIMIT:
        yield f"The flow is not turbulent, so {name} does not apply. Use churchill."
    thin, thick = _WATER_VISCOSITIES
    if is_water is False or not thin <= line.fluid.kinematic_viscosity[0] <= thick:
        yield f"The fluid is not water at about 4 to 30 °C, so {name} does not apply. Use churchill."
    if line.law.coefficient == "C" and speed > _FASTEST_HAZEN_WILLIAMS:
        yield f"Above 3 m/s (10 ft/s), {name} is outside its usual range."
