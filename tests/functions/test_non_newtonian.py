import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from pipexl import CellError, call

approx = pytest.approx
G, AREA = 9.80665, math.pi / 4 * 0.1**2
LIQUIDS = {
    "power law 1200 kg/m3, K 0.5 Pa.s^n, n 0.6": (0, 0.5, 0.6),
    "Bingham plastic 1200 kg/m3 yield stress 6 Pa 80 cP": (6, 0.08, 1),
    "herschel-bulkley 1200 kg/m3, yield 5 Pa, n=0.7, K=0.3": (5, 0.3, 0.7),
}


@pytest.mark.parametrize("liquid", LIQUIDS)
def test_laminar_flow_by_the_rabinowitsch_integral(liquid):
    (yielding, k, n), wall = LIQUIDS[liquid], 8.0
    flow = (
        math.pi
        * (0.05 / wall) ** 3
        * quad(lambda s: s * s * ((s - yielding) / k) ** (1 / n), yielding, wall)[0]
    )
    head = 4 * wall * 500 / (1200 * G)
    assert call("HEADLOSS", flow, 0.1, 50, 0, liquid) == approx(head)
    assert call("SOLVEQ", head, 0.1, 50, 0, liquid) == approx(flow)
    assert call("SOLVED", flow, head, 50, 0, liquid) == approx(0.1)
    assert call("PIPEREYNOLDS", flow, 0.1, liquid) == approx(8 * 1200 * (flow / AREA) ** 2 / wall)


def test_below_the_yield_stress_nothing_flows():
    liquid, start = "bingham 1200 kg/m3, yield 6 Pa, 80 cP", 4 * 6 * 500 / (1200 * G)
    [[below, backwards, above]] = call(
        "SOLVEQ", [0.999 * start, -0.5 * start, 1.001 * start], 0.1, 50, 0, liquid
    )
    assert (below, backwards, above > 0) == (0, 0, True)
    assert call("SERIESFLOW", 0.999 * start, [["Diameter", "Length", "Roughness"], [0.1, 50, 0]], liquid) == 0


@pytest.mark.parametrize("liquid", LIQUIDS)
def test_loss_rises_through_every_regime_and_solves_invert_it(liquid):
    flows = np.geomspace(1e-5, 0.3, 400)[:, None]
    heads = call("HEADLOSS", flows, 0.1, 50, "steel", liquid, "3-K: exit; elbow 90")
    assert (np.diff(np.ravel(heads)) > 0).all()
    assert np.array(call("SOLVEQ", heads, 0.1, 50, "steel", liquid, "3-K: exit; elbow 90")) == approx(
        flows, rel=1e-8
    )


@pytest.mark.parametrize("n", [0.5, 0.7, 0.9])
@pytest.mark.parametrize("reynolds", [1e4, 1e5])
def test_turbulent_power_law_flow_is_at_or_just_above_dodge_and_metzners_correlation(n, reynolds):
    k = 1000 * 3 ** (2 - n) * 0.1**n / (reynolds * 8 ** (n - 1) * ((3 * n + 1) / (4 * n)) ** n)
    fanning = brentq(
        lambda f: 4 / n**0.75 * math.log10(reynolds * f ** (1 - n / 2)) - 0.4 / n**1.2 - f**-0.5, 1e-4, 0.1
    )
    ratio = call("PIPEFRICTION", 3 * AREA, 0.1, 0, f"power law 1000 kg/m3, K {k}, n {n}") / (4 * fanning)
    assert 1 - 1e-9 < ratio < 1.15


def test_with_no_yield_and_an_index_of_one_it_is_newtonian_and_shares_a_range():
    fluids = [["power law 1000 kg/m3, K 0.002, n 1"], ["1000 kg/m3 2 cP"]]
    general, newtonian = call("HEADLOSS", [1e-5, 0.02], 0.1, 50, "steel", fluids, 2, "SI", "colebrook")
    assert general == approx(newtonian)


def test_darbys_published_example():
    flow, liquid = 2.3 * math.pi / 4 * 0.254**2, "bingham 1300 kg/m3, yield 6 Pa, 0.02 Pa.s"
    assert call("PIPEFRICTION", flow, 0.254, 0, liquid, "SI", "darby") == approx(0.01905, rel=0.005)


def test_what_has_no_theory_is_refused():
    liquid = next(iter(LIQUIDS))
    assert "round" in call("HEADLOSS", 0.01, "square 100 mm", 5, 0, liquid).reason
    assert "for water" in call("HEADLOSS", 0.01, 0.1, 5, 120, liquid, 0, "SI", "hazen-williams").reason
    assert "Newtonian" in call("ORIFICEQ", 1e4, 0.1, 0.05, liquid).reason
    assert call("HEADLOSS", 0.01, 0.1, 5, 0, "bingham 1300 kg/m3, 20 cP") == CellError("#VALUE!")


def test_loss_rises_with_flow_even_when_the_yield_stress_dominates():
    flows = np.geomspace(0.01, 12, 300)[:, None] * math.pi / 4 * 0.4**2
    heads = call(
        "HEADLOSS", flows, 0.4, 100, "steel", "herschel-bulkley 1300 kg/m3, yield 40 Pa, K 0.003, n 0.4"
    )
    assert (np.diff(np.ravel(heads)) > 0).all()
