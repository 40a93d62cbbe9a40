"""The properties of a fluid at one state."""

from typing import NamedTuple

import numpy as np

from pipexl.errors import PipexlError
from pipexl.hydraulics.arrays import UNKNOWN, Floats
from pipexl.hydraulics.constants import GRAVITY

_EXAMPLES = {
    "kinematic_viscosity": "998 kg/m3 1.002 cP",
    "density": "998 kg/m3 1.002 cP",
    "vapour_pressure": "998 kg/m3 1.002 cP, vapour pressure 2.3 kPa",
    "heat_capacity": "998 kg/m3 1.002 cP 4.18 kJ/(kg.K)",
    "sound_speed": "998 kg/m3 1.002 cP 1480 m/s",
}


class Fluid(NamedTuple):
    """A Newtonian fluid. A property that was not given is NaN, and is never assumed."""

    kinematic_viscosity: Floats = UNKNOWN
    density: Floats = UNKNOWN
    vapour_pressure: Floats = UNKNOWN
    heat_capacity: Floats = UNKNOWN
    sound_speed: Floats = UNKNOWN

    def known(self, name: str) -> Floats:
        """A property that a calculation cannot do without."""
        values: Floats = getattr(self, name)
        if (missing := np.isnan(values)).any():
            wanted = name.replace("_", " ")
            raise PipexlError(
                f'fluid: its {wanted} is not known, so state it as in "{_EXAMPLES[name]}".', missing
            )
        return values

    @property
    def specific_weight(self) -> Floats:
        """Pressure per unit of head."""
        return self.known("density") * GRAVITY
