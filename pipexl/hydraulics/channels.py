"""Uniform and critical flow with a free surface."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pipexl.errors import PhysicsError
from pipexl.hydraulics.arrays import UNKNOWN, ZERO, Floats, one
from pipexl.hydraulics.constants import GRAVITY
from pipexl.hydraulics.roots import find_root

PEAK_DEPTH = 0.9381812161606071  # of a pipe's bore: where A R^(2/3), and so the flow, is greatest
_LOG_DEPTHS = (-60.0, 20.0)


class Channel(NamedTuple):
    """A round pipe of some `height` if its `width` is NaN. Otherwise a trapezoid, open at the top.

    `side` is the run of each side per unit of rise. A `height` of NaN is unlimited.
    """

    height: Floats
    width: Floats = UNKNOWN
    side: Floats = ZERO

    def wetted(self, depth: Floats) -> tuple[Floats, Floats, Floats]:
        """The area, the perimeter and the width of the surface."""
        fill = np.clip(depth / self.height, 0, 1)
        angle = 4 * np.arcsin(np.sqrt(fill))
        segment = np.where(
            angle < 0.02, angle**3 / 6 * (1 - angle**2 / 20 * (1 - angle**2 / 42)), angle - np.sin(angle)
        )
        is_round = np.isnan(self.width)
        return (
            np.where(is_round, self.height**2 / 8 * segment, (self.width + self.side * depth) * depth),
            np.where(is_round, self.height * angle / 2, self.width + 2 * depth * np.hypot(1, self.side)),
            np.where(
                is_round, 2 * self.height * np.sqrt(fill * (1 - fill)), self.width + 2 * self.side * depth
            ),
        )

    def check(self, depth: Floats) -> None:
        """Refuse a depth above the top."""
        PhysicsError.unless(
            ~(depth > self.height * (1 + 1e-9)),
            "depth: the top is at {length}, so check the depth's unit.",
            length=self.height,
        )

    def conveyance(self, depth: Floats) -> Floats:
        """A R^(2/3). Manning's flow is this times sqrt(slope) / n."""
        area, perimeter, _ = self.wetted(depth)
        return np.where(depth > 0, area * (area / perimeter) ** (2 / 3), 0.0)

    def critical_flow(self, depth: Floats) -> Floats:
        """The flow whose Froude number is 1 at a depth: A sqrt(g A / T)."""
        area, _, top = self.wetted(depth)
        return area * np.sqrt(GRAVITY * area / top)

    def normal_depth(self, flow: Floats, capacity: Floats, *, upper: bool = False) -> Floats:
        """The depth of uniform flow, where `capacity` is sqrt(slope) / n.

        Between the flow of a full pipe and its greatest, there is also an upper depth.
        """
        is_round, wanted = np.isnan(self.width), flow / capacity
        peak = np.where(is_round, PEAK_DEPTH * self.height, self.height)
        most = self.conveyance(np.nan_to_num(peak, nan=np.exp(_LOG_DEPTHS[1])))
        PhysicsError.unless(
            wanted <= most * (1 + 1e-12),
            "flow: with a free surface it carries at most {flow}, so enlarge or steepen it.",
            flow=most * capacity,
        )
        lower = _depth(Channel.conveyance, self, np.minimum(wanted, most), peak)
        if not upper:
            return lower

        def excess(fill: Floats, channel: Channel, wanted: Floats) -> Floats:
            return np.log(wanted / channel.conveyance((1 - (1 - fill) ** 2) * channel.height))

        start = 1 - np.sqrt(1 - PEAK_DEPTH)  # this variable keeps the slope finite at the crown
        fill = find_root(excess, self, wanted, start=one(0.9), slope=0.4, bounds=(start, 1))
        return np.where(is_round & ~np.isnan(fill), (1 - (1 - fill) ** 2) * self.height, lower)

    def critical_depth(self, flow: Floats) -> Floats:
        """The depth at which a flow's Froude number is 1."""
        top = np.where(np.isnan(self.width), 0.999 * self.height, self.height)
        PhysicsError.unless(
            ~(flow > self.critical_flow(top)), "flow: its critical depth is at the top or above it."
        )
        return _depth(Channel.critical_flow, self, flow, top)


def _depth(
    rising: Callable[[Channel, Floats], Floats], channel: Channel, target: Floats, top: Floats
) -> Floats:
    def excess(log_depth: Floats, channel: Channel, target: Floats) -> Floats:
        return np.log(rising(channel, np.exp(log_depth)) / target)

    high = np.nan_to_num(np.log(top), nan=_LOG_DEPTHS[1])
    root = find_root(
        excess,
        channel,
        target,
        start=np.minimum(high - 0.7, 0),
        slope=1.8,
        bounds=(_LOG_DEPTHS[0], high),
        tolerance=1e-12,
    )
    PhysicsError.unless(~np.isnan(root) | (target == 0), "flow: no depth carries it; check its unit.")
    return np.where(target > 0, np.exp(root), 0.0)
