"""The ordinary xlwings add-in's route: its own wrapper generator and `call_udf`."""

import datetime
import io
from decimal import Decimal
from types import SimpleNamespace

import pytest
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import VBAErrorValue

from pipexl.functions import registry
from tests.excel.harness import Server
from tests.excel.server import windows_xlwings

MODULE = "pipexl.excel.udfs"
MISSING = -2147352572


def call_udf(name, *arguments):
    return windows_xlwings().udfs.call_udf(MODULE, name, arguments)


@pytest.fixture
def wrappers():
    udfs, text = windows_xlwings().udfs, io.StringIO()
    udfs.generate_vba_wrapper(
        MODULE, udfs.get_udf_module(MODULE, None), text, SimpleNamespace(Name="book.xlsm")
    )
    return text.getvalue()


def test_xlwings_wraps_exactly_the_worksheet_functions(wrappers):
    assert wrappers.count("End Function") == len(registry())
    assert "Function FFACTOR(Re, rr, Optional method)" in wrappers


def test_xlwings_has_help_for_every_function_and_argument():
    module = windows_xlwings().udfs.get_udf_module(MODULE, None)
    for name, function in registry().items():
        info = getattr(module, name).__xlfunc__
        assert (info["category"], info["ret"]["doc"]) == ("pipexl", function.summary)
        assert [argument["doc"] for argument in info["args"]] == [each.help for each in function.parameters]


def test_the_generated_wrappers_give_numbers_and_errors_as_text(wrappers):
    app = ExcelApplication()
    app.add_workbook()
    server, host_global = Server(windows_xlwings().com_server.XLPython()), app.interpreter.host.global_object
    app.interpreter.host.global_object = lambda name: server if name == "xlpy" else host_global(name)
    app.add_module(wrappers, name="xlwings_udfs")
    assert app.run("FFACTOR", 1000.0, 0.0) == pytest.approx(0.064)
    assert app.run("FFACTOR", -1.0, 0.0) == "#NUM! Re: it must be above zero."
    assert app.run("FFACTOR", 1000.0, 0.0, VBAErrorValue(2042)).startswith("#N/A method:")


def test_an_error_in_a_range_is_text_that_starts_with_its_code():
    rows = call_udf("FFACTOR", ((1000.0,), (-1.0,), (-2146826246,), (-2146826243,)), 0.0, MISSING)
    assert rows[0] == [pytest.approx(0.064)]
    assert [row[0].split()[0] for row in rows[1:]] == ["#NUM!", "#N/A", "#SPILL!"]


def test_error_text_stays_an_error_in_the_next_function():
    [[text]] = call_udf("PIPEREYNOLDS", 1.0, -1.0, 1e-6, MISSING)
    assert call_udf("FFACTOR", text, 0.0, MISSING) == [[text]]
    assert call_udf("WHYERROR", text) == [["pipe: it must be above zero."]]


@pytest.mark.parametrize("thousand", [1000, Decimal(1000), datetime.datetime(1902, 9, 26)])
def test_a_number_is_read_whatever_type_its_format_gives_it(thousand):
    assert call_udf("FFACTOR", thousand, 0.0, MISSING) == [[pytest.approx(0.064)]]
