import pytest

from pipexl import CellError, call


@pytest.mark.parametrize(
    ("value", "given", "wanted", "expected"),
    [
        (1, "cfs", "gpm", 1728 * 60 / 231),
        (212, "F", "C", 100),
        (9, "barg", "bara", 10.01325),
        (1, "barg", "kPag", 100),
        (1, "bara", "kPa", 100),
    ],
)
def test_unitconvert(value, given, wanted, expected):
    assert call("UNITCONVERT", value, given, wanted) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [((1, "gpm", "ft"), "#VALUE!"), ((1, "barg", "bar"), "#VALUE!"), ((-300, "C", "K"), "#NUM!")],
)
def test_unitconvert_refuses(arguments, code):
    assert call("UNITCONVERT", *arguments) == CellError(code)


def test_whyerror():
    assert call("WHYERROR", call("FFACTOR", [[1000, -1]], 0)) == [["", "Re: it must be above zero."]]
    assert "divides by zero" in call("WHYERROR", CellError("#DIV/0!"))
    assert call("WHYERROR", None) == ""


def test_arithmetic_that_fails_spoils_only_its_own_row():
    [[fine], [tiny]] = call(
        "GASVALVEKV", 2.5, [[1e6], [5e-324]], 8e5, "gas M 28.97, 300 K, Z 0.99, k 1.4", 0.7
    )
    assert (fine, tiny.code) == (pytest.approx(64.9, abs=0.05), "#NUM!")


def test_points_that_do_not_fix_a_fit_are_refused():
    assert "unevenly" in call("CURVEFIT", [0, 1e300, 2, 3], [20, 25, 40, 65]).reason
