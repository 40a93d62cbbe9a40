import numpy as np
import pytest

from pipexl import call
from tests.examples import Example

METHOD, UNITS = "swamee-jain, switch=3000", "US, flow=cfs"


def pipes(example):
    rows = zip(example["diameter"], example["length"], example["sum_k"], strict=True)
    return [
        ["Diameter", "Length", "Roughness", "K"],
        *([d, length, example["roughness"], k] for [d], [length], [k] in rows),
    ]


def weighty_fluid(example):
    return f"{example.number('specific_weight')} lb/ft3 {example.fluid}"


def test_example_1():
    example = Example("hagigat_ex1")
    flow, bores, roughness, fluid = example["flow"], example["diameter"], example["roughness"], example.fluid
    factors = call("PIPEFRICTION", flow, bores, roughness, fluid, UNITS, METHOD)
    example.check(
        area=call("PIPEAREA", bores, UNITS),
        velocity=call("PIPEVELOCITY", flow, bores, UNITS),
        reynolds=call("PIPEREYNOLDS", flow, bores, fluid),
        friction_factor=factors,
        fL_over_D=np.ravel(factors) * example.number("length") * 12 / example.number("diameter"),
        head_loss=call(
            "HEADLOSS", flow, bores, example["length"], roughness, fluid, example["sum_k"], UNITS, METHOD
        ),
        level_difference=call("SERIESLOSS", flow, pipes(example), fluid, UNITS, METHOD),
        level_difference_colebrook=call("SERIESLOSS", flow, pipes(example), fluid, UNITS, "colebrook"),
    )


def test_table_1_as_a_system_curve_and_back():
    example = Example("hagigat_ex2_table1")
    system = (pipes(example), example.fluid)
    header, *rows = call("SYSTEMCURVE", 0.25, *system, 0, f"{UNITS}, head=in", METHOD, None, None, None, 25)
    assert header == ["Flow (cfs)", "Head (in)"]
    example.check(level_difference=[head for _, head in rows])
    flows = call("SERIESFLOW", [example.outputs["level_difference"][0]], *system, f"{UNITS}, head=in", METHOD)
    assert flows == [pytest.approx(example.number("flow"), rel=1e-6)]


def test_table_2():
    example = Example("hagigat_ex3_table2")
    example.check(head_loss=call("SERIESLOSS", example["flow"], pipes(example), example.fluid, UNITS, METHOD))


def test_table_3():
    example = Example("hagigat_ex3_table3")
    pump_heads = 3 / np.array(call("PUMPPOWER", example["flow"], 1, weighty_fluid(example), 1, UNITS))
    example.check(
        level_difference=pump_heads
        - call("SYSTEMHEAD", example["flow"], pipes(example), example.fluid, 0, UNITS, METHOD)
    )


def test_the_flow_of_a_pump_of_fixed_power():
    example = Example("hagigat_ex3_flow")
    lifts = example["level_difference"]
    example.check(
        flow=call("SYSTEMFLOW", "3 hp", pipes(example), weighty_fluid(example), lifts, UNITS, METHOD)
    )


@pytest.mark.parametrize("equation", [9, 11, 14])
def test_fits(equation):
    example = Example(f"hagigat_fit_eq{equation}")
    example.check(
        coefficients=call("CURVEFIT", [example.number("x")], [example.number("y")], example["degree"])
    )
