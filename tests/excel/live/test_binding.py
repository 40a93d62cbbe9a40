"""What happens to a workbook's formulas when it opens."""

import pytest
import xlsxwriter

COLLEAGUES = r"C:\Users\someone\AppData\Roaming\Microsoft\Excel\XLSTART\PIPEXL.xlam"


@pytest.fixture
def saved(tmp_path):
    """A workbook whose cached values are all wrong, so that a fresh value shows a re-entered formula."""

    def save(*, protected=False):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_formula("A1", "=ffactor(1000,0)", value=-1)
            sheet.write_formula("A2", "=_xludf.FFACTOR(500,0)", value="#NAME?")
            sheet.write_formula("A3", "=1+1", value=-1)
            sheet.write_dynamic_array_formula("C1:C2", "=FFACTOR({1000;500},0)", value=-1)
            sheet.write_array_formula("E1:E2", "{=FFACTOR({1000;500},0)}", value=-1)
            if protected:
                sheet.protect()
        return tmp_path / "book.xlsx"

    return save


def test_unbound_formulas_are_entered_again_and_keep_their_kind(excel, saved):
    book = excel.open(saved())
    both = [[pytest.approx(0.064)], [pytest.approx(0.128)]]
    assert excel["A1:A2"] == excel["C1:C2"] == excel["E1:E2"] == both
    assert excel["A3"] == -1
    assert excel.range("C2").vba_get("HasSpill")
    assert excel.range("E2").vba_get("HasArray")
    assert book.vba_get("Saved")
    assert excel.app.evaluate("Application.Calculation = xlCalculationAutomatic And Application.EnableEvents")


def test_another_users_path_is_repaired_and_other_links_are_left(excel, saved):
    others = [r"C:\data\flows.xlsx", r"C:\data\not-pipexl.xlam"]
    book = excel.open(saved(), links=[COLLEAGUES, *others])
    assert excel.links[book] == [excel.addin.vba_get("FullName"), *others]
    assert excel["A1:A2"] == [[-1], [pytest.approx(0.128)]]  # only what showed #NAME? was unbound
    assert excel.messages == []


def test_a_path_that_cannot_be_repaired_is_reported(excel, saved):
    excel.open(saved(protected=True), links=[COLLEAGUES])
    [message] = excel.messages
    assert "Unprotect its sheets" in message


def test_an_unrelated_workbook_is_untouched_and_does_not_start_python(excel, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "other.xlsx") as book:
        book.add_worksheet().write_formula("A1", "=SUM(1,2)", value=-1)
        book.add_worksheet()
    excel.open(tmp_path / "other.xlsx")
    assert excel["A1"] == -1
    assert excel.native.commands == []
