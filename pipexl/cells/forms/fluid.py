"""The `fluid` argument."""

from pipexl.cells.numerals import split_measures
from pipexl.cells.readers import Context, Each
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.units import find_unit
from pipexl.errors import PhysicsError, PipexlError, quoted
from pipexl.hydraulics.arrays import Floats, one
from pipexl.hydraulics.fluid import Fluid


class FluidReader(Each):
    """A kinematic viscosity, or properties."""

    def from_numbers(self, numbers: Floats, units: UnitSystem) -> Fluid:
        """Fluids of these kinematic viscosities."""
        return Fluid(units["kinvisc"].to_si(numbers))

    def from_text(self, text: str, units: UnitSystem) -> Fluid:
        """Properties, each with its unit."""
        name, measures = split_measures(text)
        if name or not all(symbol for _, symbol in measures):
            raise PipexlError(f'{quoted(text)} is not a fluid; state it as in "998 kg/m3 1.002 cP".')
        given: dict[str, float] = {}
        for number, symbol in measures:
            unit = find_unit(symbol, "viscosity", "kinematic viscosity", "density")
            if unit.kind in given or {unit.kind, *given} >= {"viscosity", "kinematic viscosity"}:
                raise PipexlError(f"it gives the {unit.kind} twice; keep one.")
            if number <= 0:
                raise PhysicsError(f"its {unit.kind} must be above zero.")
            given[unit.kind] = unit.to_si(number)
        density = given.get("density", float("nan"))
        if "viscosity" in given and "density" not in given:
            raise PipexlError('a dynamic viscosity needs a density beside it, as in "998 kg/m3 1.002 cP".')
        return Fluid(
            one(given.get("kinematic viscosity", given.get("viscosity", float("nan")) / density)),
            one(density),
        )

    def finish(self, value: Fluid, context: Context) -> Fluid:
        """Check the viscosity."""
        PhysicsError.unless(~(value.kinematic_viscosity <= 0), "its viscosity must be above zero.")
        return value
