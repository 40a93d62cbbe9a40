"""Laminar flow, where the costs have closed forms."""

import math

import pytest

from pipexl import call

OIL = "900 kg/m3 900 cP"
ECONOMY = (0.2, 0.5, 5000, 10, 0.05)
WORTH_OF_A_WATT = sum(0.2 * 5 / 0.5 / 1.05**year for year in range(1, 11))
POWER_TIMES_D4 = 128 * 0.9 * 0.01**2 / math.pi  # per metre


def test_yearly_energy():
    assert call("PUMPENERGY", 0.01, "2 bar", OIL, "50%", 5000) == pytest.approx(20_000)


def test_life_cycle_cost_in_either_system():
    expected = 100 * (80 + WORTH_OF_A_WATT * POWER_TIMES_D4 / 0.1**4)
    for units, cost in (("SI", 80), ("US", 80 * 0.3048)):
        assert call(
            "LIFECYCLECOST", "10 L/s", "100 mm", "100 m", 0, OIL, cost, *ECONOMY, 0, units
        ) == pytest.approx(expected)


def test_the_economic_pipe_is_at_the_analytic_optimum_and_never_at_the_end_of_the_list():
    best = round(1000 * (4 * WORTH_OF_A_WATT * POWER_TIMES_D4 / 800) ** 0.2)
    prices = [["Pipe", "Cost ($/ft)"], *([f"{size} mm", 0.8 * size * 0.3048] for size in range(300, 99, -1))]
    assert call("ECONOMICPIPE", 0.01, prices, 100, 0, OIL, *ECONOMY) == f"{best} mm"
    assert "smallest pipe listed" in call("ECONOMICPIPE", 0.01, prices[:20], 100, 0, OIL, *ECONOMY).reason
