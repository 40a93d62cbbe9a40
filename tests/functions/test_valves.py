"""Control valves, against published cases and the standard's equations; orifices, against ISO 5167-2 written out."""

import math

import pytest

from pipexl import CellError, call

approx = pytest.approx
GAS = "gas M 28.97, 300 K, Z 0.99, k 1.4"


@pytest.mark.parametrize(("recovery", "kv", "state"), [(0.9, 165.0, "not choked"), (0.6, 238.1, "choked")])
def test_iec_60534_examples_1_and_2(recovery, kv, state):
    water = "965.4 kg/m3 0.00031472 Pa.s, vapour pressure 70.1 kPa, critical pressure 22120 kPa"
    result = call("VALVEKV", "360 m3/h", 680, 220, water, recovery, "metric", None, None, ["Kv", "state"])
    assert result == [[approx(kv, rel=0.003), state]]


def test_crane_7_27_with_reducers():
    water = "60.998 lb/ft3 0.39 cP, vapour pressure 4.75 psia, critical pressure 3198 psia"
    assert call("VALVEKV", 250, 80.6, 70.8, water, 0.9, "US", 3, 4.026, "Cv") == approx(79.94, rel=0.005)


@pytest.mark.parametrize("flow", ["2.5 kg/s", 2.5, "6963 Nm3/h"])
def test_a_gas_valve_by_mass_or_normal_flow(flow):
    assert call("GASVALVEKV", flow, "10 bara", "8 bara", GAS, 0.7) == approx(64.9, abs=0.05)


def test_a_choked_gas_valve_ignores_its_outlet():
    kv = 6963 / (24.6 * 1000 * 2 / 3) * math.sqrt(28.97 * 300 * 0.99 / 0.7)
    result = call(
        "GASVALVEKV", "6963 Nm3/h", 1e6, [[2e5], [1e5]], GAS, 0.7, "SI", None, None, ["Kv", "state"]
    )
    assert result == [[approx(kv), "choked"]] * 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1, 500, 400, "ISO VG 460 20 C", 0.9, "metric"), "viscous flow"),
        ((100, 500, 400, "water 20 C", 0.9, "metric", 25, 100), "too small"),
        ((10, 400, 500, "water 20 C", 0.9, "metric"), "below the inlet"),
        ((10, 500, 400, "air 20 C", 0.9, "metric"), "GASVALVEKV"),
        ((10, 500, 100, "800 kg/m3 1 cP, vapour pressure 300 kPa", 0.9, "metric"), "critical pressure"),
    ],
)
def test_a_valve_outside_the_method(arguments, words):
    assert words in call("VALVEKV", *arguments).reason


def discharge(beta, reynolds, upstream, downstream):
    a, m = (19000 * beta / reynolds) ** 0.8, 2 * downstream / (1 - beta)
    corner = 0.5961 + 0.0261 * beta**2 - 0.216 * beta**8 + 0.000521 * (1e6 * beta / reynolds) ** 0.7
    corner += (0.0188 + 0.0063 * a) * beta**3.5 * (1e6 / reynolds) ** 0.3
    tap = (0.043 + 0.08 * math.exp(-10 * upstream) - 0.123 * math.exp(-7 * upstream)) * (1 - 0.11 * a)
    return corner + tap * beta**4 / (1 - beta**4) - 0.031 * (m - 0.8 * m**1.1) * beta**1.3


@pytest.mark.parametrize(
    ("taps", "places"), [(None, (0, 0)), ("flange", (0.254, 0.254)), ("D and D/2", (1, 0.47))]
)
def test_an_orifice_in_a_liquid(taps, places):
    c, fluid = discharge(0.6, 4 * 0.012 / (math.pi * 0.1 * 1e-6), *places), "1000 kg/m3 1 cP"
    drop = 500 * (1 - 0.6**4) * (0.012 / (c * math.pi / 4 * 0.06**2)) ** 2
    assert call("ORIFICEQ", drop, 0.1, 0.06, fluid, taps) == approx(0.012)
    assert call("ORIFICEDP", 0.012, 0.1, 0.06, fluid, taps) == approx(drop)
    assert call("ORIFICEBORE", 0.012, drop, 0.1, fluid, taps) == approx(0.06)
    root = math.sqrt(1 - 0.6**4 * (1 - c**2))
    assert call("ORIFICELOSS", 0.012, 0.1, 0.06, fluid, taps) == approx(
        drop * (root - 0.36 * c) / (root + 0.36 * c)
    )


def test_a_gas_expands_in_an_orifice():
    gas, density = "gas M 28.97, 300 K, k 1.4, 0.018 cP, 5 bara", 5e5 * 0.02897 / (8.314462618 * 300)
    flow = call("ORIFICEQ", 1e5, 0.1, 0.06, gas)
    expansibility = 1 - (0.351 + 0.256 * 0.6**4 + 0.93 * 0.6**8) * (1 - 0.8 ** (1 / 1.4))
    c = discharge(0.6, 4 * flow * density / (math.pi * 0.1 * 1.8e-5), 0, 0)
    assert flow == approx(c * expansibility * math.pi / 4 * 0.06**2 * math.sqrt(2e5 / density / (1 - 0.6**4)))
    assert call("ORIFICEDP", flow, 0.1, 0.06, gas) == approx(1e5)


@pytest.mark.parametrize(
    "arguments",
    [
        (1e4, 0.1, 0.08, "water 20 C"),
        (1e4, 0.04, 0.02, "water 20 C"),
        (1, 0.1, 0.06, "water 20 C"),
        (3e4, 0.1, 0.06, "air 20 C"),
    ],
)
def test_an_orifice_outside_the_standard(arguments):
    assert (result := call("ORIFICEQ", *arguments)) == CellError("#NUM!")
    assert "ISO 5167" in result.reason


@pytest.mark.parametrize(
    ("liquid", "density"), [("water 120 C", 943.5), ("saturated water 120 C", 943.5), ("propane 20 C", 502)]
)
def test_a_liquid_is_taken_at_the_valves_inlet(liquid, density):
    kv = call("VALVEKV", "10 m3/h", "15 barg", "14 barg", liquid, 0.9, "metric", "DN50", 50)
    assert kv == approx(10 * math.sqrt(density / 999.1), rel=0.002)


@pytest.mark.parametrize("liquid", ["water 20 C 2 barg", "saturated water 180 C"])
def test_a_liquid_that_would_boil_in_an_orifice(liquid):
    assert "would boil" in call("ORIFICEDP", 0.06, 0.1, 0.06, liquid).reason
