"""Fluids from CoolProp, which is imported on first use because that takes about two seconds."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from math import isnan, nan
from typing import Any

from pipexl.catalog.fluids import water
from pipexl.catalog.fluids.state import Conditions, State, celsius
from pipexl.errors import PhysicsError, PipexlError
from pipexl.hydraulics.constants import ATMOSPHERE

_ROOM_TEMPERATURE = 293.15
_WATER_MOLAR_MASS, _WATER_DENSITY = 18.015, 998.2


def _library() -> Any:
    return import_module("CoolProp.CoolProp")


@cache
def _model(backend: str, name: str) -> Any:
    return _library().AbstractState(backend, name)


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except PipexlError:
        raise
    except (ValueError, RuntimeError):
        raise PhysicsError(
            f"CoolProp has no properties of {name} in that state; check it, or state them."
        ) from None


def plain(name: str) -> str:
    """A name without its case, spaces and hyphens."""
    return re.sub(r"[ -]", "", name.lower()).replace("sulph", "sulf")


@cache
def _aliases() -> dict[str, str]:
    names = _library().get_global_param_string("FluidsList").split(",")
    return {plain(alias): name for name in names for alias in (*_library().get_aliases(name), name)}


def find_pure(plain_name: str) -> str | None:
    """CoolProp's name for a pure or pseudo-pure fluid."""
    return _aliases().get(plain_name)


@cache
def pure_names() -> list[str]:
    """The pure fluids that have a viscosity model, less those with a model of their own here."""
    names = set(_aliases().values()) - {"Water", "PropyleneGlycol"}
    return sorted(
        (name for name in names if _library().get_fluid_param_string(name, "BibTeX-VISCOSITY")), key=str.lower
    )


@dataclass(frozen=True)
class Pure:
    """The model of a pure fluid. One that is liquid in an open jar must be liquid, unless called a gas."""

    name: str

    def __call__(self, given: Conditions) -> State:
        """Its properties."""
        library, name, model = _library(), self.name, _model("HEOS", self.name)
        given.refuse_frozen(name, model.Ttriple())
        kelvin = given.kelvin(name, model.Tmin(), model.Tmax())
        with _refusing(name):
            saturation = self._vapour_pressure(kelvin)
            phase = given.phase or ("liquid" if self._is_liquid_in_a_jar() else "")
            if phase == "liquid" and isnan(saturation):
                raise PhysicsError(
                    f'{name} is not liquid above {celsius(model.T_critical())}; write "{name} gas".'
                )
            if given.saturated:
                if not phase or not isnan(given.pressure):
                    raise PipexlError(f'write it as in "saturated liquid {name} 20 C", with no pressure.')
                model.update(library.QT_INPUTS, float(phase == "gas"), kelvin)
            else:
                pascals = given.liquid_pressure(name, saturation) if phase == "liquid" else given.pascals
                if phase == "gas" and pascals > saturation:
                    raise PhysicsError(
                        f"{name} would condense above {saturation / 1e5:.4g} bara; check its state."
                    )
                if pascals > model.pmax():
                    raise PhysicsError(
                        f"{name} is known only up to {model.pmax() / 1e5:.4g} bar; check the pressure."
                    )
                phase = "liquid" if pascals > saturation else "gas"
                model.update(library.PT_INPUTS, pascals, kelvin)
            viscosity = nan
            with suppress(ValueError):  # many fluids have no viscosity model
                viscosity = model.viscosity()
            density = model.rhomass()
            return State(
                viscosity / density,
                density,
                saturation,
                model.cpmass(),
                model.speed_sound(),
                kelvin,
                model.p(),
                phase=phase,
                molar_mass=model.molar_mass(),
                critical_pressure=model.p_critical(),
            )

    def _vapour_pressure(self, kelvin: float) -> float:
        model = _model("HEOS", self.name)
        if kelvin >= model.T_critical():
            return nan
        model.update(_library().QT_INPUTS, 0, kelvin)
        return float(model.p())

    def _is_liquid_in_a_jar(self) -> bool:
        return self._vapour_pressure(max(_ROOM_TEMPERATURE, _model("HEOS", self.name).Tmin())) < ATMOSPHERE


@dataclass(frozen=True)
class Glycol:
    """The model of a glycol in water."""

    name: str
    code: str
    molar_mass: float
    density: float
    """Of the pure glycol at 20 °C, at which a share by volume is measured out."""

    def __call__(self, given: Conditions) -> State:
        """Its properties. CoolProp has no vapour pressure, so that is the water's, by Raoult's law."""
        share = given.fraction
        if isnan(share):
            raise PipexlError(f'{self.name} needs its share of the mixture, as in "{self.name} 30% 20 C".')
        if given.by_volume:
            share = share * self.density / (share * self.density + (1 - share) * _WATER_DENSITY)
        if not 0 <= share <= 0.6:
            raise PhysicsError(f"{self.name} is known only up to 60 % by mass; check the share.")
        state = _solution(self.name, self.code, share, given)
        moles = (1 - share) / _WATER_MOLAR_MASS
        saturation = water.vapour_pressure(state.temperature) * moles / (moles + share / self.molar_mass)
        return state._replace(
            vapour_pressure=saturation, pressure=given.liquid_pressure(self.name, saturation)
        )


ETHYLENE_GLYCOL = Glycol("ethylene glycol", "MEG", 62.068, 1113.2)
PROPYLENE_GLYCOL = Glycol("propylene glycol", "MPG", 76.094, 1036.1)


def seawater(given: Conditions) -> State:
    """Seawater of a salinity by mass. Its vapour pressure is Sharqawy's form of Raoult's law."""
    salinity = 0.035 if isnan(given.fraction) else given.fraction
    if given.by_volume or not 0 <= salinity <= 0.12:
        raise PhysicsError("seawater is known only up to 12 % salt by mass; the ocean has 3.5 %.")
    state = _solution("seawater", "MITSW", salinity, given)
    saturation = water.vapour_pressure(state.temperature) / (1 + 0.57357 * salinity / (1 - salinity))
    return state._replace(vapour_pressure=saturation, pressure=given.liquid_pressure("seawater", saturation))


def _solution(name: str, code: str, share: float, given: Conditions) -> State:
    library, model = _library(), _model("INCOMP", code)
    with _refusing(name):
        model.set_mass_fractions([share])
        freezing_point = model.keyed_output(library.iT_freeze)
        given.refuse_frozen(name, freezing_point)
        kelvin = given.kelvin(name, max(model.Tmin(), freezing_point), model.Tmax())
        model.update(
            library.PT_INPUTS, 10 * ATMOSPHERE, kelvin
        )  # incompressible: any pressure that keeps it liquid
        density = model.rhomass()
        return State(
            model.viscosity() / density,
            density,
            nan,
            model.cpmass(),
            nan,
            kelvin,
            fraction=share,
            critical_pressure=water.CRITICAL_PRESSURE,
        )
