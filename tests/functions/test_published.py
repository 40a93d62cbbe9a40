"""Published cases. Crane's are as the documentation of the fluids package restates them."""

import pytest

from pipexl import call


def test_crane_7_2_kv_to_k_and_equivalent_length():
    assert call("FITTINGK", "Kv 500", "154 mm") == pytest.approx(3.6, rel=0.01)
    length = call("EQUIVLENGTH", "Kv 500", "154 mm")
    assert (length, length / 0.154) == pytest.approx((37.0, 240), rel=0.01)


def test_crane_7_15_pump_head_and_power():
    fluid = "62.298 lb/ft3 0.95 cP"
    pipes = [
        ["Diameter", "Length", "Roughness", "K"],
        ["3 in sch 40", 500, "steel", "4 x elbow 90; gate valve; exit; 25"],
    ]
    head = call("SYSTEMHEAD", 100, pipes, fluid, 400, "US")
    assert head == pytest.approx(421, rel=0.005)
    assert call("PUMPPOWER", 100, head, fluid, 0.7, "US") == pytest.approx(15.2, rel=0.01)


def test_crane_7_32_npsh():
    available = call("NPSHAVAIL", "5 psig", -25, 6, "62.364 lb/ft3, vapour pressure 0.256 psia", "US")
    assert available == pytest.approx(13.887, rel=0.002)
    assert call("NPSHMARGIN", available, 20, "US", [["margin", "verdict"]]) == [
        [pytest.approx(available - 20), "short of NPSH"]
    ]


def test_iapws_if97_check_values():
    assert 1 / call("FLUIDDENSITY", "water 300 K 3 MPa") == pytest.approx(0.00100215168, rel=1e-8)
    assert call("FLUIDSOUND", "water 500 K 3 MPa") == pytest.approx(1240.71337, rel=1e-8)
    assert call("FLUIDVAPORP", "saturated water 500 K") == pytest.approx(2.63889776e6, rel=1e-8)


def test_iapws_2008_viscosity_at_a_given_density():
    megapascals = 2.0
    for _ in range(6):  # the density rises by about 0.45 kg/m3 for each MPa
        megapascals += (998 - call("FLUIDDENSITY", f"water 298.15 K {megapascals!r} MPa")) / 0.448
    assert call("FLUIDVISCOSITY", f"water 298.15 K {megapascals!r} MPa") == pytest.approx(
        889.7351e-6, rel=1e-6
    )


def test_the_duty_point_of_the_r_hydraulics_vignette():
    curve = [["Flow (gpm)", "Head"], [0, 81], [5000, 60], [7850, 20]]
    rows = {
        row[0]: row[1] for row in call("DUTYPOINT", curve, 0.16, None, 30, "US, flow=cfs", None, "parabola")
    }
    assert (rows["Flow"], rows["Head"]) == pytest.approx((12.051, 53.285), rel=0.003)
    assert "parabola" in rows["Fit"]
