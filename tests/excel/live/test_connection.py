import datetime
import gc
import re

import pytest

from pipexl import CellError
from pipexl.excel.addin import build_addin
from pipexl.excel.runtime import Runtime
from tests.excel.harness import Excel


def test_one_server_serves_every_workbook_and_starts_only_when_needed(excel):
    assert excel.native.commands == []
    for _ in range(3):
        excel.app.add_workbook()
        excel["A1"] = "=FFACTOR(1000,0)"
        assert excel["A1"] == pytest.approx(0.064)
    assert len(excel.native.commands) == 1


def test_a_dead_server_is_replaced_without_the_user_noticing(excel):
    excel["A1"] = "=FFACTOR(1000,0)"
    assert excel["A1"] == pytest.approx(0.064)
    excel.native.dll.kill()
    excel["A2"] = "=FFACTOR(500,0)"
    assert excel["A2"] == pytest.approx(0.128)
    first, second = excel.native.commands
    assert first != second
    assert list(excel.native.dll.running) == [second]
    assert excel.messages == []


def test_no_workbook_has_a_say_in_what_starts(excel):
    excel.app.workbook.active_sheet.vba_set("Name", "xlwings.conf")
    excel["A1:B2"] = [["Interpreter_Win", "other.exe"], ["PYTHONPATH", "other"]]
    excel["C1"] = "=FFACTOR(1000,0)"
    assert excel["C1"] == pytest.approx(0.064)
    [command] = excel.native.commands
    assert re.fullmatch(r'"[^"]*python[\w.]*" -I -m pipexl.excel.server \$\(CLSID\) 1', command)


@pytest.mark.parametrize(
    ("change", "cause", "starts"),
    [
        ({"python": "C:\\gone\\pythonw.exe"}, "Could not create Python process", 1),
        ({"dll_folder": "C:\\gone"}, "Cannot load C:\\gone\\xlwings64", 0),
        ({"pipexl_version": "0.0.1"}, "The add-in is version 0.0.1", 1),
    ],
)
def test_a_broken_installation_gives_one_message_and_one_attempt(tmp_path, change, cause, starts):
    build_addin(tmp_path / "pipexl.xlam", Runtime.current()._replace(**change))
    with Excel(tmp_path / "pipexl.xlam") as excel:
        excel.app.freeze_clock(datetime.datetime(2030, 1, 1, 12, 0, 0))
        excel["A1:A20"] = "=FFACTOR(1000,0)"
        assert excel["A1:A20"] == [[CellError("#N/A")]] * 20
        [message] = excel.messages
        assert cause in message
        assert len(excel.native.commands) == starts
        assert not excel.native.dll.running

        excel["B1"] = "=WHYERROR(A1)"
        assert cause in excel["B1"]

        excel.app.freeze_clock(datetime.datetime(2030, 1, 1, 12, 1, 0))
        excel["C1"] = "=FFACTOR(1000,0)"
        assert excel["C1"] == CellError("#N/A")
        assert len(excel.native.commands) == 2 * starts
        assert len(excel.messages) == 1


def test_a_server_killed_during_a_call_is_replaced_and_none_is_left_behind(excel):
    excel["A1"] = "=FFACTOR(1000,0)"
    assert excel["A1"] == pytest.approx(0.064)
    ended = excel.native.dll.kill_during_the_next_call()
    excel["A2"] = '=INDEX(WATERHAMMER(0.2,300,0.5,1000,0,"water 20 C",1000,0,"SI","f=0","summary",990),2,2)'
    assert excel["A2"] == pytest.approx(300 * 998.206 * 9.80665)
    assert (len(excel.native.commands), len(excel.native.dll.running), excel.messages) == (2, 1, [])
    ended += excel.native.dll.watch()
    excel.native.server = None
    excel.app.interpreter.modules.clear()  # as Excel lets go of the server when it ends
    excel.close()
    gc.collect()
    assert [has_ended() for has_ended in ended] == [True, True]
