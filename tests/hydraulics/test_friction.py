"""Friction laws against their published equations, evaluated by mpmath."""

import mpmath as mp
import numpy as np
import pytest

from pipexl import PipexlError, friction_factor

mp.mp.dps = 40
DARCY = ["churchill", "colebrook", "swamee-jain", "haaland", "miller"]
BRIDGED = DARCY[1:]
GRID = [(re, rr) for re in np.geomspace(4e3, 1e12, 19) for rr in (0, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.05, 0.5)]


def colebrook_pass(x, re, rr):
    return -2 * mp.log10(rr / mp.mpf("3.7") + mp.mpf("2.51") * x / re)


def colebrook(re, rr):
    return mp.findroot(lambda x: x - colebrook_pass(x, re, rr), 5) ** -2


def swamee_jain(re, rr):
    return 0.25 / mp.log10(rr / 3.7 + 5.74 / re**0.9) ** 2


def churchill(re, rr):
    a = (2.457 * mp.log(1 / ((7 / re) ** 0.9 + 0.27 * rr))) ** 16
    return 8 * ((8 / re) ** 12 + (a + (37530 / re) ** 16) ** -1.5) ** (mp.mpf(1) / 12)


REFERENCES = {
    "churchill": churchill,
    "colebrook": colebrook,
    "swamee-jain": swamee_jain,
    "haaland": lambda re, rr: (1.8 * mp.log10((rr / 3.7) ** 1.11 + 6.9 / re)) ** -2,
    "miller": lambda re, rr: colebrook_pass(swamee_jain(re, rr) ** -0.5, re, rr) ** -2,
}


@pytest.mark.parametrize("method", DARCY)
def test_turbulent_factors_match_mpmath_to_1e_14(method):
    expected = [float(REFERENCES[method](mp.mpf(re), mp.mpf(rr))) for re, rr in GRID]
    np.testing.assert_allclose(friction_factor(*np.array(GRID).T, method), expected, rtol=1e-14)


def test_churchill_is_the_papers_macro_in_every_regime_and_is_the_default():
    reynolds = np.concatenate([[1e-40], np.geomspace(1e-3, 1e4, 200)])
    expected = [float(churchill(mp.mpf(re), mp.mpf(0.001))) for re in reynolds]
    np.testing.assert_allclose(friction_factor(reynolds, 0.001), expected, rtol=1e-13)


@pytest.mark.parametrize("method", BRIDGED)
def test_the_laminar_law_holds_to_re_2000(method):
    reynolds = np.array([1e-3, 1, 1999, 2000])
    np.testing.assert_allclose(friction_factor(reynolds, 0.01, method), 64 / reynolds, rtol=1e-15)


@pytest.mark.parametrize("method", DARCY)
@pytest.mark.parametrize("rr", [0, 1e-3, 0.05, 0.5])
def test_loss_rises_with_flow_through_the_transition(method, rr):
    reynolds = np.linspace(1500, 4500, 3001)
    assert (np.diff(friction_factor(reynolds, rr, method) * reynolds**2) > 0).all()


@pytest.mark.parametrize("method", BRIDGED)
@pytest.mark.parametrize("joint", [2000, 4000])
def test_the_bridge_has_no_kink(method, joint):
    below, at, above = friction_factor([joint - 1e-3, joint, joint + 1e-3], 0.01, method)
    assert above - at == pytest.approx(at - below, rel=1e-3)


def test_a_sharp_switch_replaces_the_bridge():
    factors = friction_factor([2999, 3000], 0.001, "swamee-jain, switch=3000")
    assert factors == pytest.approx([64 / 2999, float(swamee_jain(mp.mpf(3000), 0.001))], rel=1e-14)


def test_shapes_follow_numpy():
    assert friction_factor([[1e4], [1e5]], [0, 1e-4, 1e-3], "colebrook").shape == (2, 3)
    assert isinstance(friction_factor(1e5, 0), float)
    assert friction_factor([], 0, "colebrook").shape == (0,)


@pytest.mark.parametrize(
    "arguments",
    [
        (0, 0),
        ([1e5, -1], 0),
        (np.nan, 0),
        (np.inf, 0),
        (1e5, -1e-3),
        (1e5, 0.6),
        ("fast", 0),
        ([1, 2], [0, 0, 0]),
        (1e5, 0, "manning"),
        (1e5, 0, "moody"),
    ],
)
def test_bad_input_raises(arguments):
    with pytest.raises(PipexlError):
        friction_factor(*arguments)


# Haaland and Miller claim 1.5 % and 1 %. Swamee-Jain, which Churchill tends to, is usually quoted at 3.4 % or less.
@pytest.mark.parametrize(
    ("method", "error"), [("churchill", 0.032), ("swamee-jain", 0.034), ("haaland", 0.015), ("miller", 0.01)]
)
def test_every_method_stays_near_colebrook_over_the_moody_chart(method, error):
    reynolds, rr = np.geomspace(4e3, 1e8, 200)[:, None], np.append(0, np.geomspace(1e-8, 0.05, 100))
    assert (
        np.abs(friction_factor(reynolds, rr, method) / friction_factor(reynolds, rr, "colebrook") - 1).max()
        < error
    )


@pytest.mark.parametrize("method", DARCY)
def test_every_method_is_positive_and_finite_everywhere(method):
    factors = friction_factor(
        np.geomspace(1e-12, 1e20, 400)[:, None], np.append(0, np.geomspace(1e-12, 0.5, 50)), method
    )
    assert ((factors > 0) & (factors < np.inf)).all()
