import pytest

from pipexl import CellError, call

ARGUMENTS = (
    "flow family max_velocity max_loss max_rhov2 min_size min_velocity roughness fluid units method output"
)


def size(**given):
    given = {"flow": 100, "family": "sch 40", "units": "US", "output": [["pipe", "limit"]]} | given
    return call("SIZEPIPE", *map(given.get, ARGUMENTS.split()))


def test_ten_cubic_feet_a_second_at_three_feet_a_second():
    outputs = [["pipe", "limit", "flag", "largest"]]
    result = size(flow="10 cfs", family="STD", max_velocity=3, min_velocity=3, output=outputs)
    assert result == [["26 in STD", "velocity", "too slow", "24 in STD"]]


# 100 gpm of water in schedule 40, from Crane's table: 2 in, 9.56 ft/s and 7.59 psi/100 ft;
# 2-1/2 in, 6.70 and 3.09; 3 in, 4.34 and 1.05; 3-1/2 in, 3.25 and 0.509.
@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"max_velocity": 7}, ["2-1/2 in sch 40", "velocity"]),
        ({"max_velocity": "potable water"}, ["3 in sch 40", "velocity"]),
        ({"max_velocity": 7, "max_loss": "2 psi/100 ft"}, ["3 in sch 40", "loss"]),
        ({"max_velocity": 7, "max_loss": 2}, ["3-1/2 in sch 40", "loss"]),
        ({"max_velocity": 10, "max_rhov2": 62.4 * 25}, ["3 in sch 40", "rho v2"]),
        ({"max_velocity": 7, "min_size": "DN100"}, ["4 in sch 40", "minimum size"]),
        ({"max_velocity": 7, "min_size": 2.5}, ["2-1/2 in sch 40", "velocity, minimum size"]),
        ({"max_velocity": 7, "flow": 0.01}, ["1/8 in sch 40", "smallest size"]),
    ],
)
def test_the_governing_limit(limits, expected):
    assert size(roughness="steel", fluid="water 60 F", **limits) == [expected]


def test_each_row_has_its_own_limits_and_errors():
    rows = size(
        flow=[[100], [100], [1e9], [100], [None]],
        max_velocity=[[7], [None], [7], [7], [None]],
        max_loss=[[None], [None], [None], [2], [None]],
        output=None,
    )
    assert rows == [
        ["2-1/2 in sch 40"],
        [CellError("#VALUE!")],
        [CellError("#NUM!")],
        [CellError("#VALUE!")],
        [""],
    ]


def working(**changes):
    line = {
        "flow": 50,
        "pipe": "1-1/2 in sch 80",
        "length": 117,
        "roughness": 0.00015,
        "fluid": "water 70 F",
        "K": None,
    }
    rows = call("LINEWORKING", *(line | {"units": "US", "method": None} | changes).values())
    return {row[0]: row[1] for row in rows}, " ".join(row[1] for row in rows if row[0] == "Warning")


def test_the_working_is_that_of_couvillion_and_hodges_first_table():
    rows, warnings = working(fluid="62.41 lb/ft3 6.58e-4 lb/(ft.s)", K="2 x 0.35; 3 x 1.4; 10; 0.8; exit")
    names = ("Reynolds number", "Friction factor", "fL/D", "K: 1.4", "Sum of K", "Head loss")
    assert [rows[name] for name in names] == pytest.approx(
        [107625.55, 0.022871728, 21.407937, 4.2, 16.7, 48.801583]
    )
    assert rows["Loss in the pipe"] + rows["Loss in the fittings"] == pytest.approx(48.801583)
    assert (rows["Regime"], warnings) == ("turbulent", "")


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"flow": 1.4}, "transitional"),
        ({"flow": 0.5, "K": "elbow"}, "3-K"),
        ({"roughness": 0.002, "method": "swamee-jain"}, "outside the range of swamee-jain"),
        ({"roughness": 120, "method": "hazen-williams", "fluid": "ethanol 20 C"}, "not water"),
        ({"roughness": 120, "method": "hazen-williams", "fluid": "water 180 F"}, "not water at about"),
        ({"flow": "200 cfm", "fluid": "air 20 C"}, "over 10 % of its pressure"),
        ({"fluid": "ISO VG 32 40 C"}, "assumed"),
    ],
)
def test_the_working_warns(changes, warning):
    assert warning in working(**changes)[1]


def test_the_working_of_a_duct_at_rest():
    rows, _ = working(flow=0, pipe="square 2 in", fluid=1e-5)
    assert (rows["Hydraulic diameter"], rows["Regime"], rows["Head loss"]) == (pytest.approx(2), "no flow", 0)
