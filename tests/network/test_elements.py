"""Each kind of node and link, against a closed form."""

import math

import pytest

from pipexl import CellError, call
from tests.network.tables import Solved, hazen_williams, hazen_williams_flow, link, pipe, table

approx = pytest.approx
G = 9.80665
CURVE = [
    ["ID", "Flow", "Head", "Efficiency", "NPSHr"],
    ["C", 0, 60, 0, 2],
    ["C", 50, 50, 0.8, 4],
    ["C", 100, 20, 0.6, 12],
]


def between(middle, upstream=70, downstream=30, curves=None):
    """A link in the middle of a main between two reservoirs."""
    nodes = [{"ID": "R", "Head": upstream}, {"ID": "A"}, {"ID": "B"}, {"ID": "T", "Head": downstream}]
    return Solved(nodes, [pipe("in", "R", "A"), middle, pipe("out", "B", "T")], curves)


def velocity_head(flow, diameter=250):
    return (flow / 1000 / (math.pi / 4 * (diameter / 1000) ** 2)) ** 2 / (2 * G)


@pytest.mark.parametrize(
    ("kind", "setting", "each_pipe_loses", "status"),
    [
        ("PRV", "40 m", 10, "active"),
        ("PRV", 40 * G, 10, "active"),
        ("PRV", f"{40 * G + 101.325} kPa abs", 10, "active"),
        ("PRV", "60 m", 20, "open"),
        ("PRV", "20 m", 0, "closed"),
        ("PSV", "65 m", 5, "active"),
        ("PSV", "40 m", 20, "open"),
        ("PSV", "80 m", 0, "closed"),
        ("FCV", hazen_williams_flow(3), 3, "active"),
        ("FCV", 500, 20, "open"),
        ("PBV", "10 m", 15, "active"),
        ("turbine", 24, 8, "open"),
        ("turbine", 50, 0, "closed"),
        ("pump", 20, 30, "open"),
    ],
)
def test_a_link_with_a_setting(kind, setting, each_pipe_loses, status):
    solved = between(link("X", "A", "B", kind, setting))
    assert (solved.flow["X"], solved.status["X"]) == (
        approx(hazen_williams_flow(each_pipe_loses), abs=1e-6),
        status,
    )


@pytest.mark.parametrize(
    ("valve", "k"),
    [
        (link("X", "A", "B", "TCV", 30, Diameter=250), 30),
        (link("X", "A", "B", "PCV", "40%", Diameter=250, K=2), 2 / 0.4**2),
        (link("X", "A", "B", "PRV", "1 m", Diameter=250, K=5, Status="fully open"), 5),
    ],
)
def test_a_valve_with_a_loss_coefficient(valve, k):
    flow = between(valve).flow["X"]
    assert 2 * hazen_williams(flow) + k * velocity_head(flow) == approx(40)


def test_a_general_purpose_valve_follows_its_curve_in_both_directions():
    curve = [["ID", "Flow", "Head"], ["C", 0, 0], ["C", 200, 50]]
    for heads in ((70, 30), (30, 70)):
        flow = between(link("X", "A", "B", "GPV", Curve="C"), *heads, curve).flow["X"]
        assert 2 * hazen_williams(flow) + flow / 4 == approx(heads[0] - heads[1])


@pytest.mark.parametrize("check", [{"Type": "check valve"}, {"Status": "CV"}])
def test_a_check_valve_passes_one_way(check):
    assert between(pipe("X", "A", "B", **check)).flow["X"] == approx(hazen_williams_flow(40 / 3))
    reverse = between(pipe("X", "A", "B", **check), 30, 70)
    assert (reverse.flow["X"], reverse.head["A"], reverse.head["B"]) == approx((0, 30, 70))


@pytest.mark.parametrize("speed", [1, 0.9])
def test_a_pump_on_its_curve_by_the_affinity_laws(speed):
    solved = between(link("X", "A", "B", "pump", speed, Curve="C"), 5, 35, CURVE)
    [_, flow, head, power, efficiency, shaft, available, required, margin, _] = solved.output("pumps")[1]
    assert head == approx(60 * speed**2 - 0.004 * flow**2) == approx(30 + 2 * hazen_williams(flow))
    assert (power, shaft) == approx((G * flow * head / 1000, power / efficiency))
    assert available == approx(5 - hazen_williams(flow) + (101.325 - 2.3) / G)
    assert margin == approx(available - required)


def test_a_pump_of_fixed_power():
    solved = between(link("X", "A", "B", "pump", "10 kW"), 10, 40)
    assert G * solved.flow["X"] * (solved.head["B"] - solved.head["A"]) == approx(10_000)


def test_a_pump_that_cannot_lift_or_runs_off_its_curve_is_named():
    pump = link("X", "A", "B", "pump", Curve="C")
    assert "No flow passes pump X" in between(pump, 0, 80, CURVE).warnings[0]
    assert any("off the curve" in text for text in between(pump, 70, 0, CURVE).warnings)
    assert "There is too little NPSH for pump X." in between(pump, 0, 0, CURVE).warnings


@pytest.mark.parametrize("emitter", ["80 L/min at 1 bar", 80 / 60 / 10])
def test_a_sprinkler(emitter):
    nodes = [{"ID": "R", "Head": 40}, {"ID": "S", "Elevation": 10, "Emitter": emitter}]
    solved = Solved(nodes, [pipe("P", "R", "S", 25, 20)])
    assert solved.demand["S"] * 60 == approx(80 * math.sqrt(solved.pressure["S"] / 100))
    assert solved.head["S"] == approx(40 - hazen_williams(solved.demand["S"], 25, 20))


@pytest.mark.parametrize(("head", "regime"), [(60, "full"), (20, "part"), (4, "none")])
def test_pressure_dependent_demand(head, regime):
    settings = [["Minimum pressure", "5 m"], ["Required pressure", "25 m"]]
    solved = Solved(
        [{"ID": "R", "Head": head}, {"ID": "J", "Demand": 50}], [pipe("P", "R", "J")], None, settings
    )
    share = min(max((solved.head["J"] - 5) / 20, 0), 1) ** 0.5
    assert solved.demand["J"] == approx(50 * share, abs=1e-7)
    assert (share == 1, share == 0) == (regime == "full", regime == "none")
    assert bool(solved.warnings) == (regime != "full")


def test_still_loops_dead_ends_parallel_links_and_a_separate_part():
    nodes = [{"ID": "R", "Head": 50}, {"ID": "A", "Demand": 40}, *({"ID": name} for name in "BCD")]
    nodes += [{"ID": "S", "Elevation": 3, "Pressure": "2 m"}, {"ID": "E", "Demand": -7}]
    ends = ["RA", "RA", "AB", "BC", "CA", "CD", "SE"]
    solved = Solved(nodes, [pipe(f"P{n}", *pair) for n, pair in enumerate(ends)])
    assert list(solved.flow.values()) == approx([20, 20, 0, 0, 0, 0, -7], abs=1e-7)
    assert (solved.head["D"], solved.head["E"]) == approx((50 - hazen_williams(20), 5 + hazen_williams(7)))


def test_a_closed_loop_has_a_datum():
    solved = Solved(
        [{"ID": "A", "Elevation": 4}, {"ID": "B"}], [link("X", "A", "B", "pump", 12), pipe("P", "B", "A")]
    )
    assert (solved.flow["P"], solved.head["A"]) == approx((hazen_williams_flow(12), 4))
    assert solved.warnings == ["No head is fixed, so node A is the datum, at 4 m. Heads are relative to it."]


@pytest.mark.parametrize("method", ["churchill", "colebrook"])
@pytest.mark.parametrize("fluid", ["water 60 C", "ISO VG 68 20 C"])
def test_a_link_loses_what_the_cell_function_gives(method, fluid):
    for size, fittings in (
        ("2 in sch 40", "3-K: 3 x elbow 90; exit"),
        ("rectangle 60 x 30 mm", "L/D 30; Kv 25"),
    ):
        nodes = table({"ID": "A", "Head": 9}, {"ID": "B", "Head": 0})
        links = table(pipe("P", "A", "B", size, 40, "steel", K=fittings))
        flow = call("SOLVENET", nodes, links, fluid, None, "metric", method)[1][1]
        assert call("HEADLOSS", flow, size, 40, "steel", fluid, fittings, "metric", method) == approx(9)


def test_low_pressures_and_velocities_out_of_limits_are_named():
    nodes = [
        {"ID": "R", "Head": 10},
        {"ID": "Hill", "Elevation": 25, "Demand": 5},
        {"ID": "Low", "Demand": 5},
    ]
    links = [pipe("wide", "R", "Hill"), pipe("thin", "R", "Low", 50, 5)]
    solved = Solved(nodes, links, None, [["Max velocity", 2], ["Min velocity", 0.3]])
    expected = [
        "negative at node Hill",
        "vapour pressure at node Hill",
        "above 2 m/s in pipe thin",
        "below 0.3 m/s in pipe wide",
    ]
    assert [part in text for part, text in zip(expected, solved.warnings, strict=True)] == [True] * 4
    assert not any(isinstance(head, CellError) for head in solved.head.values())
