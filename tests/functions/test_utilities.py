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
