"""Part-full pipes and channels."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from pipexl.catalog.materials import materials
from pipexl.cells.columns import Default
from pipexl.cells.forms.channel import ChannelReader, SlopeReader
from pipexl.cells.readers import Context, Measure, Quantity, Sign
from pipexl.cells.unit_systems import UnitSystem
from pipexl.errors import PhysicsError
from pipexl.functions._arguments import Flow, Units, Velocity, output_of
from pipexl.functions._declaration import worksheet_function
from pipexl.hydraulics import channels
from pipexl.hydraulics.arrays import Floats, one


@dataclass(frozen=True)
class _Manning(Quantity):
    def from_text(self, text: str, units: UnitSystem) -> Measure:
        return Measure(one(materials()[text].n))

    def finish(self, value: Measure, context: Context) -> Floats:
        PhysicsError.unless((value.value >= 0.004) & (value.value <= 0.2), "it must be from 0.004 to 0.2.")
        return value.value


Channel = Annotated[
    channels.Channel,
    ChannelReader(),
    'A bore or a standard pipe; "rectangle 2 m" by its width, or "rectangle 2 x 1 m" with its height; or '
    '"trapezoid 3 m, sides 2:1" by its bed and the run of its sides per rise.',
]
Depth = Annotated[
    Floats,
    Quantity("length", Sign.NOT_NEGATIVE),
    'Depth of flow, in the unit of length, or text such as "150 mm".',
]
Wet = Annotated[Depth, Quantity("length", Sign.POSITIVE)]
Discharge = Annotated[Flow, Quantity("flow", Sign.NOT_NEGATIVE), 'Volume flow, or text such as "50 L/s".']
Slope = Annotated[Floats, SlopeReader(), 'Fall over run, such as 0.005, "0.5%" or "1 in 200".']
Manning = Annotated[
    Floats, _Manning(), "Manning's n, which is the same in every system of units, or a material."
]


@worksheet_function(example='=MANNINGQ("150 mm", 300, "1 in 200", 0.013, "metric")')
def manningq(depth: Depth, pipe: Channel, slope: Slope, n: Manning, units: Units) -> Flow:
    """Uniform flow at a depth in a part-full pipe or a channel, by Manning's formula for rough, turbulent flow."""
    pipe.check(depth)
    return pipe.conveyance(depth) * np.sqrt(slope) / n


@worksheet_function(example='=NORMALDEPTH(400, "trapezoid 20 ft, sides 2:1", 0.0016, 0.025, "US, flow=cfs")')
def normaldepth(
    flow: Discharge,
    pipe: Channel,
    slope: Slope,
    n: Manning,
    units: Units,
    output: Annotated[
        str,
        output_of("lower", "upper"),
        Default("lower"),
        '"lower" (default) or "upper". They are equal where there is one depth.',
    ],
) -> Depth:
    """Depth of uniform flow, by Manning's formula.

    A round pipe has two depths for a flow from its full one to 7.6 % more, and can then surcharge.
    """
    return pipe.normal_depth(flow, np.sqrt(slope) / n, upper=output == "upper")


@worksheet_function(example='=CRITICALDEPTH(400, "trapezoid 20 ft, sides 2:1", "US, flow=cfs")')
def criticaldepth(flow: Discharge, pipe: Channel, units: Units) -> Depth:
    """Depth at which a flow has the least specific energy, and a Froude number of 1."""
    return pipe.critical_depth(flow)


@worksheet_function(example='=FROUDENO(3, 0.8, "rectangle 2 m")')
def froudeno(flow: Discharge, depth: Wet, pipe: Channel, units: Units) -> Floats:
    """Froude number, on the area over the width of the surface. Above 1 the flow is supercritical."""
    pipe.check(depth)
    PhysicsError.unless(pipe.wetted(depth)[2] > 0, "depth: a full pipe has no free surface.")
    return flow / pipe.critical_flow(depth)


@worksheet_function(example='=CHANNELVELOCITY(3, 0.8, "rectangle 2 m")')
def channelvelocity(flow: Discharge, depth: Wet, pipe: Channel, units: Units) -> Velocity:
    """Mean velocity at a depth in a part-full pipe or a channel."""
    pipe.check(depth)
    return flow / pipe.wetted(depth)[0]
