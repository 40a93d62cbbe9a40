"""The cases of the pipe flow guide and of the hydraulic sheet guide."""

import numpy as np

from pipexl import call
from tests.examples import Example

US = ("US", "colebrook")


def test_sample_sheet():
    example = Example("pipeguide_sample_sheet")
    flow, bore = example["flow"], example["diameter"]
    [factors] = call(
        "PIPEFRICTION", flow, bore, example["roughness"], example.fluid, None, [["swamee-jain", "colebrook"]]
    )
    example.check(
        area=call("PIPEAREA", bore),
        velocity=call("PIPEVELOCITY", flow, bore),
        reynolds=call("PIPEREYNOLDS", flow, bore, example.fluid),
        friction_factor=factors[0],
        friction_factor_colebrook=factors[1],
    )


def test_chilled_water():
    example, options = Example("pipeguide_hvac"), ("SI, flow=L/s", "colebrook")
    fluid, bore, roughness = (
        f"{example.fluid} {example['specific_heat']}",
        example["diameter"],
        example["roughness"],
    )
    flow = call("LOADFLOW", example["heat_load"], example["temperature_difference"], fluid, options[0])
    example.check(
        flow=flow,
        velocity=call("PIPEVELOCITY", flow, bore, options[0]),
        reynolds=call("PIPEREYNOLDS", flow, bore, fluid, options[0]),
        friction_factor=call("PIPEFRICTION", flow, bore, roughness, fluid, *options),
        pressure_drop=call("PRESSUREDROP", flow, bore, example["length"], roughness, fluid, 0, *options),
        maximum_length=call(
            "SOLVEL", flow, example["allowed_pressure_drop"], bore, roughness, fluid, 0, *options
        ),
    )


def test_the_sprinkler_form_of_hazen_williams():
    example = Example("pipeguide_hazen_williams")
    line = (example[key] for key in ("flow", "diameter", "length", "C"))
    example.check(pressure_drop=call("PRESSUREDROP", *line, "water 60 F", 0, "US", "hazen-williams-nfpa"))


def sheet(example, diameter="diameter"):
    flow, bore, length, roughness = (example[key] for key in ("flow", diameter, "length", "roughness"))
    loss = call("HEADLOSS", flow, bore, length, roughness, example.fluid, 0, *US)
    return {
        "velocity": call("PIPEVELOCITY", flow, bore, "US"),
        "reynolds": call("PIPEREYNOLDS", flow, bore, example.fluid),
        "friction_factor": call("PIPEFRICTION", flow, bore, roughness, example.fluid, *US),
        "pressure_drop_per_100ft": call("PRESSUREDROP", flow, bore, 100, roughness, example.fluid, 0, *US),
        "pressure_drop": call("HEADTOPRESSURE", loss, example.fluid, "US"),
        "head_loss": loss,
        "fluid_power": call("PUMPPOWER", flow, loss, example.fluid, 1, "US"),
    }


def check(example, **extra):
    example.check(
        **{name: value for name, value in sheet(example).items() if name in example.outputs}, **extra
    )


def test_water_main():
    check(Example("hydsheet_case1"))


def test_glycol_line():
    example = Example("hydsheet_case2")
    check(
        example,
        reduction=100 - 100 * sheet(example, "larger_diameter")["head_loss"] / sheet(example)["head_loss"],
    )


def test_sprinkler_riser():
    example = Example("hydsheet_case3")
    static = call("HEADBETWEEN", 0, 200, "0 psig", "75 psig", example.fluid, "US")
    heads = [
        call(
            "SYSTEMHEAD",
            500,
            [["Diameter", "Length", "Roughness"], [bore, 200, 0.00015]],
            example.fluid,
            static,
            *US,
        )
        for bore in ("4 in sch 40", "6 in sch 40")
    ]
    [[pressure, larger, lift]] = call("HEADTOPRESSURE", [[*heads, 200]], example.fluid, "US")
    reduction = 100 - 100 * larger / pressure
    check(
        example,
        static_pressure=lift,
        pump_pressure=pressure,
        pump_head=heads[0],
        pump_pressure_larger=larger,
        power_reduction=reduction,
    )


def test_materials_table():
    check(Example("hydsheet_table1"))


def test_sizes_table():
    example = Example("hydsheet_table2")
    shaft = np.ravel(call("PUMPPOWER", 1000, sheet(example)["head_loss"], example.fluid, "70%", "US"))
    check(example, shaft_power=shaft, annual_cost=500 * shaft, saving=500 * (shaft[0] - shaft))
