"""One pipe with its fittings, and the head that a flow loses in it."""

from typing import NamedTuple

import numpy as np

from pipexl.hydraulics.arrays import Floats
from pipexl.hydraulics.constants import GRAVITY
from pipexl.hydraulics.fittings import Fittings
from pipexl.hydraulics.fluid import Fluid
from pipexl.hydraulics.laws import FrictionLaw, reynolds_number
from pipexl.hydraulics.section import Section


def velocity_head(velocity: Floats) -> Floats:
    """V^2 / 2g."""
    return velocity * velocity / (2 * GRAVITY)


class Line(NamedTuple):
    """A pipe that runs full, with its fittings, its fluid and the law that gives its friction."""

    section: Section
    length: Floats
    roughness: Floats
    fittings: Fittings
    fluid: Fluid
    law: FrictionLaw

    def checked(self) -> "Line":
        """This line, once its parts are known to fit one another."""
        self.law.check(self.roughness, self.section.diameter)
        self.fittings.check(self.section)
        return self

    def friction_factor(self, speed: Floats) -> Floats:
        """Darcy factor at a speed above zero."""
        return self.law.factor(speed, self.section, self.roughness, self.fluid)

    def minor_coefficient(self, speed: Floats, factor: Floats) -> Floats:
        """Total K of the fittings at a speed above zero, where the pipe has a given friction factor."""
        reynolds = reynolds_number(speed, self.section, self.fluid)
        return self.fittings.coefficient(self.section, reynolds, factor) * self.law.minor_scale

    def resistance(self, speed: Floats) -> Floats:
        """Loss in velocity heads, f L/D + K, at a speed above zero."""
        factor = self.friction_factor(speed)
        return factor * self.length / self.section.diameter + self.minor_coefficient(speed, factor)

    def wall_shear(self, flow: Floats) -> Floats:
        """Mean shear stress on the wall, f rho V|V| / 8."""
        straight = self._replace(length=self.section.diameter / 4, fittings=Fittings())
        return straight.head_loss(flow) * self.fluid.specific_weight

    def head_loss(self, flow: Floats) -> Floats:
        """Head lost by the Darcy-Weisbach equation, with the sign of the flow.

        h = (f L/D + K) V|V| / 2g
        """
        velocity = flow / self.section.area
        speed = np.abs(velocity)
        return self.resistance(np.where(speed > 0, speed, 1.0)) * speed * velocity / (2 * GRAVITY)
