import pytest

from pipexl import call
from tests.examples import Example


def line(example):
    return example["length"], example["roughness"], example.fluid


def total_k(example):
    return example["k_other"] + example["k_valve"]


def working(example, flow, bore, k, pump_head):
    reynolds = call("PIPEREYNOLDS", flow, bore, example.fluid, "US")
    factor = call("FFACTOR", reynolds, example.number("roughness") * 12 / bore)
    return {
        "reynolds": reynolds,
        "friction_factor": factor,
        "fL_over_D": factor * example.number("length") * 12 / bore,
        "head_loss": call("HEADLOSS", flow, bore, *line(example), k, "US"),
        "fluid_power": example.number("density") * call("UNITCONVERT", flow, "gpm", "cfs") * pump_head / 550,
    }


@pytest.mark.parametrize("name", ["couvillion_ex1", "couvillion_ex1_115ft"])
def test_example_1(name):
    example = Example(name)
    [[head, colebrook]] = call(
        "HEADLOSS", 50, 1.5, *line(example), total_k(example), "US", [[None, "colebrook"]]
    )
    results = working(example, 50, 1.5, total_k(example), head + 30)
    results |= {"pump_head": head + 30, "pump_head_colebrook": colebrook + 30}
    example.check(**{key: results[key] for key in example.outputs})


def test_example_2():
    example = Example("couvillion_ex2")
    [[flow, colebrook]] = call(
        "SOLVEQ", 75, 1.5, *line(example), total_k(example), "US", [[None, "colebrook"]]
    )
    example.check(flow=flow, flow_colebrook=colebrook, **working(example, flow, 1.5, total_k(example), 105))


def test_example_3_bore():
    example = Example("couvillion_ex3_diameter")
    [[bore, colebrook]] = call(
        "SOLVED", 90, 75, *line(example), total_k(example), "US", [[None, "colebrook"]]
    )
    example.check(
        diameter=bore, diameter_colebrook=colebrook, **working(example, 90, bore, total_k(example), 105)
    )


def test_example_3_valve():
    example = Example("couvillion_ex3_valve")
    [[k, colebrook]] = call("SOLVEK", 90, 75, 1.939, *line(example), 6.7, "US", [[None, "colebrook"]])
    example.check(k_valve=k, k_valve_colebrook=colebrook, **working(example, 90, 1.939, 6.7 + k, 105))


def test_example_4():
    example, units = Example("couvillion_ex4"), "US, flow=cfs"
    columns = (example[key] for key in ("diameter", "length", "roughness"))
    pipes = [
        ["Diameter", "Length", "Roughness"],
        *(d + length + e for d, length, e in zip(*columns, strict=True)),
    ]
    flows, colebrook = (
        [[row[1]] for row in call("PARALLELSPLIT", 12, pipes, example.fluid, units, method)[1:]]
        for method in (None, "colebrook")
    )
    loss = call("PARALLELLOSS", 12, pipes, example.fluid, units)
    example.check(
        flow=flows,
        flow_colebrook=colebrook,
        head_loss=loss,
        reynolds=call("PIPEREYNOLDS", flows, example["diameter"], example.fluid, units),
        friction_factor=call(
            "PIPEFRICTION", flows, example["diameter"], example["roughness"], example.fluid, units
        ),
    )
    assert call("PARALLELFLOW", loss, pipes, example.fluid, units) == pytest.approx(12, rel=1e-9)
