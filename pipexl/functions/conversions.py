"""Head, pressure and heat load."""

from typing import Annotated

from pipexl.cells.readers import Quantity
from pipexl.errors import PhysicsError
from pipexl.functions._arguments import Flow, Fluid, Head, Pressure, Units
from pipexl.functions._declaration import worksheet_function
from pipexl.hydraulics.arrays import Floats


@worksheet_function(example='=PRESSURETOHEAD(75, "water 60 F", "US")')
def pressuretohead(
    pressure: Annotated[Pressure, "A pressure, or a difference of pressure."], fluid: Fluid, units: Units
) -> Head:
    """The height of a fluid that exerts a pressure."""
    return pressure / fluid.specific_weight


@worksheet_function(example='=HEADTOPRESSURE(200, "water 60 F", "US")')
def headtopressure(head: Annotated[Head, "A height of the fluid."], fluid: Fluid, units: Units) -> Pressure:
    """The pressure that a height of a fluid exerts."""
    return head * fluid.specific_weight


@worksheet_function(example='=LOADFLOW(500, 6, "water 9 C", "metric")')
def loadflow(
    heat_load: Annotated[
        Floats, Quantity("heat"), 'Heating or cooling load, or text such as "500 kW" or "120 TR".'
    ],
    temperature_change: Annotated[
        Floats, Quantity("tempdiff"), "Difference between supply and return temperature."
    ],
    fluid: Annotated[Fluid, "The fluid, at the mean of those temperatures."],
    units: Units,
) -> Flow:
    """Flow that carries a heating or cooling load with no change of phase. It is positive for either."""
    PhysicsError.unless(temperature_change != 0, "temperature_change: no flow carries heat without one.")
    PhysicsError.unless(
        ~(fluid.vapour_pressure < 1.01 * fluid.gas_pressure),
        "fluid: saturated vapour gives its heat by condensing, which this leaves out.",
    )
    return abs(heat_load / temperature_change) / (fluid.known("density") * fluid.known("heat_capacity"))
