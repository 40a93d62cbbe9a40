"""Couvillion and Hodge's networks, and the Hardy Cross working."""

import numpy as np
import pytest

from pipexl import call
from tests.examples import Example
from tests.network.tables import WATER, hazen_williams, link, pipe, table

UNITS = "US, flow=cfs"


def tables(example):
    nodes = [["ID", "Demand"], *(a + b for a, b in zip(example["node"], example["demand"], strict=True))]
    columns = (example[name] for name in ("from_node", "to_node", "diameter", "length"))
    rows = [
        [n, *(cell for [cell] in row), example["roughness"]]
        for n, row in enumerate(zip(*columns, strict=True), 1)
    ]
    return nodes, [["ID", "From", "To", "Diameter", "Length", "Roughness"], *rows]


def column(result, header):
    at = next(at for at, label in enumerate(result[0]) if label.startswith(header))
    return np.array([row[at] for row in result[1:]])


def test_example_4_parallel_pipes():
    example = Example("couvillion_ex4")
    nodes = [["ID", "Demand"], ["A", -12], ["B", 12]]
    sizes = zip(example["diameter"], example["length"], example["roughness"], strict=True)
    links = [["ID", "From", "To", "Diameter", "Length", "Roughness"]]
    links += [[n, "A", "B", *a, *b, *c] for n, (a, b, c) in enumerate(sizes, 1)]
    result = call("SOLVENET", nodes, links, example.fluid, None, UNITS)
    example.check(
        flow=column(result, "Flow"),
        reynolds=column(result, "Reynolds"),
        friction_factor=column(result, "Friction"),
        head_loss=column(result, "Head loss")[0],
        flow_colebrook=column(
            call("SOLVENET", nodes, links, example.fluid, None, UNITS, "colebrook"), "Flow"
        ),
    )


def test_example_5_two_loops():
    example = Example("couvillion_ex5")
    given = (*tables(example), example.fluid)
    result = call("SOLVENET", *given, "links", UNITS)
    flow, loss = column(result, "Flow"), column(result, "Head loss")
    moved = flow - example.number("initial_flow")
    example.check(
        flow=flow,
        loop_correction=[moved[2], moved[4]],
        friction_factor=column(result, "Friction"),
        resistance=loss / flow**2,
        head_loss=loss,
        node_head=column(call("SOLVENET", *given, "nodes", UNITS), "Head"),
        flow_colebrook=column(call("SOLVENET", *given, "links", UNITS, "colebrook"), "Flow"),
    )
    assert "node A is the datum" in call("SOLVENET", *given, "summary", UNITS)[-1][1]


def test_example_5_with_the_roughness_of_the_papers_table():
    example = Example("couvillion_ex5_table_roughness")
    result = call("SOLVENET", *tables(example), example.fluid, "links", UNITS)
    example.check(flow=column(result, "Flow"), head_loss=column(result, "Head loss"))


def test_hardy_cross_finds_two_loops_and_reaches_the_published_flows():
    example = Example("couvillion_ex5")
    rows = call("HARDYCROSS", *tables(example), example.fluid, UNITS)
    assert {row[1] for row in rows if row[0] == 1} == {1, 2}
    assert [row[3] for row in rows if row[0] == "Final"] == pytest.approx(
        example.outputs["flow"][0], rel=1e-6
    )
    for row in rows:
        if row[2] == "Sum":
            assert row[6] == pytest.approx(-row[4] / row[5], abs=1e-12)


def test_hardy_cross_says_when_it_was_stopped_early():
    example = Example("couvillion_ex5")
    assert call("HARDYCROSS", *tables(example), example.fluid, UNITS, None, None, 2)[-1][0] == "After 2"


def test_hardy_cross_takes_a_path_between_fixed_heads_and_a_pump():
    nodes = table({"ID": "A", "Head": 10}, {"ID": "B"}, {"ID": "C", "Head": 25})
    links = table(link("pump", "A", "B", "pump", 20), pipe("pipe", "B", "C"))
    flow = call("HARDYCROSS", nodes, links, WATER, "metric", "hazen-williams")[-1][3]
    assert hazen_williams(flow) == pytest.approx(5)


def test_hardy_cross_refuses_an_active_valve():
    nodes = table({"ID": "A", "Head": 50}, {"ID": "B"}, {"ID": "C", "Demand": 5})
    links = table(pipe("pipe", "A", "B"), link("valve", "B", "C", "PRV", "20 m"))
    assert "active valves" in call("HARDYCROSS", nodes, links, WATER, "metric", "hazen-williams").reason
