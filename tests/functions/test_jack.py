import numpy as np
import pytest

from pipexl import call
from tests.examples import Example

UNITS = "SI, diameter=mm, power=kW"
SHAPES = {
    "circle": "circle",
    "square": "square",
    "isosceles_triangle": "isosceles triangle 35 deg",
    "ellipse": "ellipse 2:1",
}


def screen(example, duct, k=0):
    """What Jack's screen shows, as far as the example lists it."""
    flow, length, roughness, fluid = example["flow"], example["length"], example["roughness"], example.fluid
    options = (UNITS, "colebrook")
    loss = call("HEADLOSS", flow, duct, length, roughness, fluid, k, *options)
    results = {
        "hydraulic_diameter": call("PIPEID", duct, UNITS),
        "velocity": call("PIPEVELOCITY", flow, duct, UNITS),
        "reynolds": call("PIPEREYNOLDS", flow, duct, fluid, UNITS),
        "relative_roughness": example.number("roughness") / call("PIPEID", duct, UNITS),
        "friction_factor": call("PIPEFRICTION", flow, duct, roughness, fluid, *options),
        "wall_shear_stress": call("WALLSHEAR", flow, duct, roughness, fluid, *options),
        "pipe_loss": call("HEADLOSS", flow, duct, length, roughness, fluid, 0, *options),
        "minor_loss": call("HEADLOSS", flow, duct, 0, roughness, fluid, k, *options),
        "head_loss": loss,
        "pressure_drop": call("PRESSUREDROP", flow, duct, length, roughness, fluid, k, *options),
        "power": call("PUMPPOWER", flow, loss, fluid, 1, UNITS),
    }
    return {name: value for name, value in results.items() if name in example.outputs}


@pytest.mark.parametrize("name", ["1", "1_true_water", "2", "3", "3_true_water", "4", "4_true_water"])
def test_sizing(name):
    example = Example(f"jack_ex{name}")
    shape = SHAPES[example["shape"]]
    line = (example[key] for key in ("flow", "head_loss", "length", "roughness"))
    size = call("SOLVED", *line, example.fluid, 0, UNITS, "colebrook", shape)
    duct = call("DUCTSPEC", shape, size, None, None, UNITS)
    example.check(
        size=size / 2 if "ellipse" in shape else size, **screen(example, duct)
    )  # he gives semi-axes


def test_the_square_duct_at_its_printed_size():
    example = Example("jack_ex2_printed_size")
    example.check(**screen(example, f"square {example['size']}"))


@pytest.mark.parametrize("name", ["jack_ex5", "jack_ex5_true_ethanol"])
def test_fittings_by_l_over_d(name):
    example = Example(name)
    example.check(**screen(example, example["size"], "L/D 20; L/D 13"))


def test_the_explicit_bore():
    example = Example("jack_eq11")
    line = (example[key] for key in ("flow", "head_loss", "length", "roughness"))
    example.check(size=call("BOREESTIMATE", *line, example.fluid, UNITS))


@pytest.mark.parametrize(
    ("table", "key", "duct"),
    [
        ("isosceles", "apex_angle", "isosceles triangle 1 m {} deg"),
        ("rectangle", "long_over_short_side", "rectangle {} x 1 m"),
        ("right_triangle", "acute_angle", "right triangle 1 m {} deg"),
    ],
)
def test_laminar_constants(table, key, duct):
    example = Example(f"jack_laminar_{table}")
    # A right triangle with an acute angle of 90 degrees is a limit, so it is approached.
    ducts = [
        [
            duct.format(89.999 if (table, value) == ("right_triangle", 90) else value)
            for value in example.number(key)
        ]
    ]
    darcy = np.multiply(call("PIPEFRICTION", 1e-3, ducts, 0, 1), call("PIPEREYNOLDS", 1e-3, ducts, 1))
    example.check(darcy_fRe=darcy, fanning_fRe=darcy / 4)


def test_chlorobenzene():
    example = Example("jack_chlorobenzene")
    example.check(density=call("RHOCHLOROBENZENE", [example.number("temperature")]))
