"""Water hammer (Wylie and Streeter, Fluid Transients in Systems)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pipexl.errors import PhysicsError
from pipexl.hydraulics.arrays import Floats
from pipexl.hydraulics.constants import ATMOSPHERE, GRAVITY
from pipexl.hydraulics.fluid import Fluid
from pipexl.hydraulics.line import Line

Restraint = Callable[[Floats], Floats]
"""The thin-wall factor of a way of holding a pipe, from Poisson's ratio."""

RESTRAINTS: dict[str, Restraint] = {
    "anchored": lambda poisson: 1 - poisson**2,
    "anchored upstream": lambda poisson: 1 - poisson / 2,
    "expansion joints": np.ones_like,
}


def wave_speed(
    bore: Floats, wall: Floats, modulus: Floats, fluid: Fluid, restraint: Restraint | None, poisson: Floats
) -> Floats:
    """The speed c / sqrt(1 + r K D / (E e)), where c is the fluid's speed of sound and K its bulk modulus.

    Korteweg's r is 1. With a restraint, r = 2 (e/D) (1 + poisson) + its factor D / (D + e), for any wall.
    """
    sound, ratio = fluid.known("sound_speed"), wall / bore
    factor = 2 * ratio * (1 + poisson) + restraint(poisson) / (1 + ratio) if restraint else 1
    return sound / np.sqrt(1 + factor * fluid.known("density") * sound**2 / (modulus * ratio))


class History(NamedTuple):
    """What happens at the valve. It stops short if the liquid `boils` anywhere, since its column then parts."""

    time: Floats
    head: Floats
    flow: Floats
    boils: bool


def close_valve(
    line: Line, flow: Floats, head: Floats, speed: float, closing_time: float, reaches: int, steps: int
) -> History:
    """The method of characteristics, for a level line from a reservoir to a valve that discharges to air.

    The valve's effective area falls in a straight line to zero. Friction is that of steady flow, and is
    taken at each point's new flow, which keeps the scheme stable.
    """
    interval, impedance = (
        float(line.length[0]) / reaches / speed,
        speed / (GRAVITY * float(line.section.area[0])),
    )
    reach = line._replace(length=line.length / reaches, fittings=line.fittings.times(1 / reaches))
    flows = np.full(reaches + 1, flow[0])
    heads = head - reach.head_loss(flow) * np.arange(reaches + 1)
    PhysicsError.unless(
        heads[-1:] > 0,
        "head: the pipe alone loses {head} at this flow, so give more.",
        head=head - heads[-1:],
    )
    boiling = float((line.fluid.known("vapour_pressure") - ATMOSPHERE)[0] / line.fluid.specific_weight[0])
    open_valve = flows[-1] ** 2 / heads[-1]
    record = np.empty((steps + 1, 2))
    record[0] = heads[-1], flows[-1]
    for step in range(1, steps + 1):
        size = np.maximum(np.abs(flows), 1e-9 * flow)
        slopes = impedance + reach.head_loss(size) / size
        ahead, behind = (
            heads + impedance * flows,
            heads - impedance * flows,
        )  # carried downstream, and upstream
        flows[1:-1] = (ahead[:-2] - behind[2:]) / (slopes[:-2] + slopes[2:])
        flows[0] = (head[0] - behind[1]) / slopes[1]
        valve = (
            open_valve * (1 - step * interval / closing_time) ** 2 if step * interval < closing_time else 0.0
        )
        half = valve * slopes[-2] / 2
        flows[-1] = np.sqrt(half**2 + valve * max(ahead[-2], 0)) - half
        heads[1:] = ahead[:-1] - slopes[:-1] * flows[1:]
        if heads.min() <= boiling:
            return History(np.arange(step) * interval, record[:step, 0], record[:step, 1], boils=True)
        record[step] = heads[-1], flows[-1]
    return History(np.arange(steps + 1) * interval, record[:, 0], record[:, 1], boils=False)
