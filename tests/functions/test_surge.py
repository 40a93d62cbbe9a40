import math

import numpy as np
import pytest

from pipexl import CellError, call

approx = pytest.approx
WATER = "1000 kg/m3 1 cP, vapour pressure 2.3 kPa, bulk modulus 2.2 GPa"
G, AREA = 9.80665, math.pi / 4 * 0.5**2


def hammer(closing, head=300, method="f=0", reaches=20, output=None, rows=None):
    """1 m/s in 1000 m of pipe, with waves at 1000 m/s."""
    return call(
        "WATERHAMMER",
        AREA,
        head,
        0.5,
        1000,
        "steel",
        WATER,
        1000,
        closing,
        "SI",
        method,
        output,
        None,
        reaches,
        rows,
    )


def test_wave_speed_by_korteweg():
    speed = math.sqrt(2.2e6 / (1 + 2.2 * 50 / 207))
    assert (
        call("WAVESPEED", 0.5, 0.01, "207 GPa", WATER)
        == call("WAVESPEED", 0.5, 0.01, "steel", WATER)
        == approx(speed)
    )


def test_a_thick_anchored_wall_by_lames_solution():
    inner, outer, poisson = 0.05, 0.06, 0.45
    strain = (1 + poisson) * ((1 - 2 * poisson) * inner**2 + outer**2) / (outer**2 - inner**2) / 1e9
    speed = (1000 * (1 / 2.2e9 + 2 * strain)) ** -0.5
    assert call("WAVESPEED", 0.1, 0.01, "1 GPa", WATER, "SI", "anchored", poisson) == approx(speed)


def test_a_modulus_in_the_wrong_unit_is_refused():
    assert "type its unit" in call("WAVESPEED", 500, 10, 207, WATER, "metric").reason


def test_joukowsky_and_the_critical_time():
    assert (call("JOUKOWSKY", 2, 1200, WATER), call("CRITICALTIME", 1500, 1200)) == approx((2.4e6, 2.5))


def test_a_sudden_stop_without_friction_gives_a_square_wave_of_period_4l_over_a():
    time, pressure, _, _ = np.array(hammer(0)[2:]).T
    assert time[-1] == approx(16)
    assert pressure - 300e3 * G == approx(np.where((time - 0.01) % 4 < 2, 1e6, -1e6))


def test_a_slow_closure_follows_allievis_chain():
    """At each return of the wave, H + H_before - 2 H0 = (a/g) (V_before - V), and V = opening * sqrt(H/H0)."""
    rows, head, speed = hammer(8)[1:], 300, 1
    for number in range(1, 5):
        pull, opening = 600 - head + 1000 / G * speed, 1 - number / 4
        root = math.sqrt(pull + (b := 500 / G * opening / math.sqrt(300)) ** 2) - b
        head, speed = root**2, opening * root / math.sqrt(300)
        assert rows[40 * number][2] == approx(head)


def test_with_friction_it_converges_as_the_grid_is_refined():
    peaks = [
        hammer(1, method="f=0.2", reaches=count, output="summary")[2][1] for count in (5, 10, 20, 40, 80)
    ]
    steps = np.abs(np.diff(peaks))
    assert (steps[1:] < 0.6 * steps[:-1]).all()
    assert peaks[-1] == approx(300e3 * G + 1e6, rel=0.02)  # the line packs to about the reservoir's head


def test_a_fall_to_vapour_pressure_ends_the_history_and_is_named():
    history = hammer(0, head=50)
    assert history[-1] == [CellError("#N/A")] * 3 + ["Vapour pressure"]
    assert history[-2][0] == approx(2)
    assert "vapour pressure" in hammer(0, head=50, output="summary")[-1][1]


def test_thinning_keeps_the_peaks():
    whole, thin = (np.array(hammer(3, method="churchill", rows=rows)[1:])[:, 1] for rows in (None, 21))
    assert (thin.size <= 21, thin.max(), thin.min()) == (True, whole.max(), whole.min())


def test_a_long_run_takes_fewer_reaches_and_an_endless_one_is_refused():
    assert hammer(2000, reaches=None, output="summary")[-1][:2] == ["Warnings", "none"]
    assert "20,000 steps" in hammer(1e9).reason
