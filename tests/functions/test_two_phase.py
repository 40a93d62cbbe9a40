"""Each correlation written out, on Colebrook's single-phase drops."""

import math

import pytest

from pipexl import call

LIQUID, GAS, FLUX = "900 kg/m3 0.2 cP", "5 kg/m3 0.015 cP", 0.6 / (math.pi / 4 * 0.05**2)
ALONE = [
    call("PRESSUREDROP", "0.6 kg/s", 0.05, 10, "steel", fluid, 0, "SI", "colebrook")
    for fluid in (LIQUID, GAS)
]


def drop(quality, *more):
    return call("TWOPHASEDROP", 0.6, quality, 0.05, 10, "steel", LIQUID, GAS, "SI", *more)


@pytest.mark.parametrize("x", [0, 0.1, 0.8, 1])
def test_muller_steinhagen_and_heck(x):
    liquid, gas = ALONE
    assert drop(x) == pytest.approx((liquid + 2 * (gas - liquid) * x) * (1 - x) ** (1 / 3) + gas * x**3)


@pytest.mark.parametrize("x", [0, 0.1, 0.8, 1])
def test_friedel(x):
    density = 1 / (x / 5 + (1 - x) / 900)
    froude, weber = (FLUX / density) ** 2 / (9.80665 * 0.05), FLUX**2 * 0.05 / (0.04 * density)
    properties = 180**0.91 * 0.075**0.19 * 0.925**0.7
    mixing = 3.24 * x**0.78 * (1 - x) ** 0.224 * properties / (froude**0.0454 * weber**0.035)
    assert drop(x, "friedel", "40 mN/m") == pytest.approx(
        ALONE[0] * ((1 - x) ** 2 + mixing) + ALONE[1] * x**2
    )


def test_what_is_outside_their_range_is_refused():
    assert "from 0 to 1" in drop(10).reason
    assert "needs it" in drop(0.1, "friedel").reason
    assert "shorter parts" in call("TWOPHASEDROP", 2, 0.3, 0.05, 100, 0, "water 20 C", "air 20 C").reason
