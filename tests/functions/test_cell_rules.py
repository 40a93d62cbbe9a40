"""How every function treats ranges, blanks, errors and text, shown on HEADLOSS."""

import math

import numpy as np
import pytest

from pipexl import CellError, call
from tests.compare import same_cells

NUM, VALUE, NA = CellError("#NUM!"), CellError("#VALUE!"), CellError("#N/A")
BASE = {
    "flow": 1e-5,
    "pipe": 0.05,
    "length": 100,
    "roughness": 0,
    "fluid": 1e-6,
    "K": None,
    "units": None,
    "method": None,
}
LOSS = 128 * 1e-6 * 100 * 1e-5 / (math.pi * 9.80665 * 0.05**4)  # Poiseuille


def loss(**changes):
    return call("HEADLOSS", *(BASE | changes).values())


def test_a_column_against_a_row_gives_a_grid():
    assert same_cells(
        loss(flow=[[1e-5], [2e-5]], length=[[100, 200, 0]]), [[LOSS, 2 * LOSS, 0], [2 * LOSS, 4 * LOSS, 0]]
    )


def test_results_are_plain_python_values():
    assert type(loss()) is float
    assert type(loss(flow=np.array([[1e-5], [2e-5]]))[0][0]) is float
    assert type(call("FLOWREGIME", [[1], [1e5]])[0][0]) is str


def test_ranges_of_different_lengths_are_refused():
    result = loss(flow=[[1], [2]], length=[[1], [2], [3]])
    assert result == VALUE
    assert result.reason.startswith("length:")


def test_a_result_that_would_be_huge_is_refused():
    assert "smaller ranges" in loss(flow=[[1.0]] * 3000, length=[[1.0] * 3000]).reason


def test_one_bad_row_never_spoils_the_others():
    flows = [[1e-5], [NA], ["much"], [True], [1e-5], [1e-5], [math.nan], ["0.01 L/s"], ["1e-5"]]
    bores = [[0.05]] * 4 + [[-1], [None]] + [[0.05]] * 3
    expected = [LOSS, NA, VALUE, VALUE, NUM, VALUE, NUM, LOSS, LOSS]
    assert same_cells(loss(flow=flows, pipe=bores), [[cell] for cell in expected])


@pytest.mark.parametrize("name", BASE)
def test_an_excel_error_in_any_argument_is_the_result(name):
    result = loss(**{name: CellError("#REF!")})
    assert result == CellError("#REF!")
    assert result.reason.startswith(f"{name}:")


def test_an_excel_error_comes_before_other_faults_and_keeps_its_reason():
    assert loss(flow="much", K=CellError("#N/A", "no such tag")).reason == "no such tag"


@pytest.mark.parametrize("name", BASE)
@pytest.mark.parametrize("junk", ["nonsense", True, "3 kW"])
def test_what_cannot_be_read_is_a_value_error_that_names_its_argument(name, junk):
    result = loss(**{name: junk})
    assert result == VALUE
    assert result.reason.startswith(f"{name}:")


@pytest.mark.parametrize("name", ["pipe", "length", "roughness", "fluid", "K"])
def test_what_cannot_be_negative_is_a_num_error_that_names_its_argument(name):
    result = loss(**{name: -1})
    assert result == NUM
    assert result.reason.startswith(f"{name}:")


@pytest.mark.parametrize("blank", [None, "", " "])
def test_blanks(blank):
    assert loss(flow=blank) == VALUE
    assert loss(K=blank, units=blank, method=blank) == pytest.approx(LOSS)
    assert same_cells(
        loss(flow=[[1e-5], [blank], [blank]], K=[[blank], [blank], [1]]), [[LOSS], [""], [VALUE]]
    )
    assert same_cells(loss(K=[[0], [blank]]), [[LOSS], [LOSS]])


def test_zero_and_negative_flow_are_mirrored():
    assert same_cells(loss(flow=[[0, -1e-5]]), [[0, -LOSS]])
    assert same_cells(call("SOLVEQ", [[0, -LOSS]], 0.05, 100, 0, 1e-6), [[0, -1e-5]])
    assert call("SOLVED", -1e-5, -LOSS, 100, 0, 1e-6) == pytest.approx(0.05)


def test_a_range_of_methods_reads_each_roughness_in_its_own_way():
    methods, roughness = (
        ["colebrook", "manning", "hazen-williams", "moody", None],
        [0.045, 0.012, 120, 1, 0.045],
    )
    line = {"flow": 5, "pipe": 50, "fluid": 1, "units": "metric"}
    alone = [
        loss(**line, method=method, roughness=value) for method, value in zip(methods, roughness, strict=True)
    ]
    assert loss(**line, method=[methods], roughness=[roughness]) == [alone]
    assert alone[1] == pytest.approx(10.2936 * 0.012**2 * 100 * 0.005**2 / 0.05 ** (16 / 3), rel=1e-5)


@pytest.mark.parametrize(
    ("roughness", "method"),
    [(0.00015, "hazen-williams"), ("0.045 mm", "hazen-williams"), (120, "manning"), (120, None)],
)
def test_a_roughness_meant_for_another_method_is_refused(roughness, method):
    assert loss(roughness=roughness, method=method).reason.startswith("roughness:")


def test_mass_flow_and_pressure_serve_when_the_fluid_has_a_density():
    assert loss(flow="0.008 kg/s", fluid="800 kg/m3 0.8 cP") == pytest.approx(LOSS)
    assert call("SOLVEQ", f"{LOSS * 800 * 9.80665} Pa", 0.05, 100, 0, "800 kg/m3, 1 cSt") == pytest.approx(
        1e-5
    )
    assert same_cells(loss(flow="0.008 kg/s", fluid=[["800 kg/m3 1 cSt", "1 cSt"]]), [[LOSS, VALUE]])
    assert "density" in call("PRESSUREDROP", 1e-5, 0.05, 100, 0, 1e-6).reason
    assert "density" in loss(fluid="1 cP").reason


def test_every_preset_gives_the_same_physics():
    si = loss(flow=0.005, roughness=4.5e-5, K=3)
    assert call("HEADLOSS", 5, 50, 100, 0.045, 1, 3, "metric") == pytest.approx(si, rel=1e-13)
    us = [5 * 60 / 3.785411784, 50 / 25.4, 100 / 0.3048, 0.045 / 304.8, 1e-6 / 0.3048**2]
    assert call("HEADLOSS", *us, 3, "US") == pytest.approx(si / 0.3048, rel=1e-13)


def test_an_overflow_is_an_error_and_not_infinity():
    assert loss(flow=1e200) == NUM


def test_call_returns_errors_for_a_wrong_name_or_count():
    assert call("HEADLOS").code == "#NAME?"
    assert "HEADLOSS" in call("HEADLOS").reason
    assert call("ffactor", 1000) == call("FFACTOR", 1, 2, 3, 4) == call("FFACTOR", [[1], [1, 2]], 0) == VALUE
