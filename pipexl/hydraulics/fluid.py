"""The properties of a fluid at one state."""

from typing import NamedTuple

import numpy as np

from pipexl.errors import PipexlError
from pipexl.hydraulics.arrays import UNKNOWN, Floats
from pipexl.hydraulics.constants import GRAVITY

_EXAMPLES = {
    "kinematic_viscosity": "998 kg/m3 1.002 cP",
    "density": "998 kg/m3 1.002 cP",
}


class Fluid(NamedTuple):
    """A Newtonian fluid. A property that was not given is NaN, and is never assumed."""

    kinematic_viscosity: Floats = UNKNOWN
    density: Floats = UNKNOWN

    def known(self, name: str) -> Floats:
        """A property that a calculation cannot do without."""
        values: Floats = getattr(self, name)
        if (missing := np.isnan(values)).any():
            wanted = name.replace("_", " ")
            raise PipexlError(
                f'fluid: its {wanted} is needed, so state it as in "{_EXAMPLES[name]}".', missing
            )
        return values

    @property
    def specific_weight(self) -> Floats:
        """Pressure per unit of head."""
        return self.known("density") * GRAVITY
