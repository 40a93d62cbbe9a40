"""A sheet laid out as a signed calculation: one named quantity per row, beside a source's printed value."""

from collections.abc import Sequence

from pipexl.books.page import Page, Workbook

Rule = dict[str, object]


def _number_rule(criteria: str, value: float, message: str) -> Rule:
    return {"validate": "decimal", "criteria": criteria, "value": value, "error_message": message}


POSITIVE = _number_rule(">", 0, "Type a number above zero.")
NOT_NEGATIVE = _number_rule(">=", 0, "Type a number, zero or more.")
ANY_NUMBER = _number_rule(">", -1e12, "Type a number.")


def one_of(options: Sequence[str]) -> Rule:
    """The rule of a drop-down."""
    return {"validate": "list", "source": list(options)}


class Calculation(Page):
    """Inputs, results and working, in that order."""

    def __init__(self, book: Workbook, name: str, title: str, purpose: str) -> None:
        super().__init__(book, name, title, purpose, widths=(34, 13, 11, 11, 15, 48))
        self._inputs: list[int] = []
        self._style = "value"

    def inputs(self) -> None:
        """Start the inputs."""
        self.heading("Inputs", "Value", "Unit", "Source", "", "Note", align="lrlrcl")

    def results(self) -> None:
        """Start the results, which stand out."""
        self._style = "result"
        self.heading("Results", "Value", "Unit", "Printed", "Check", "How", align="lrlrcl")

    def working(self) -> None:
        """Start the working."""
        self._style = "value"
        self.heading("Working", "Value", "Unit", "Printed", "Check", "How", align="lrlrcl")

    def given(
        self,
        name: str,
        label: str,
        value: float | str,
        unit: str = "",
        note: str = "",
        *,
        digits: str = "General",
        rule: Rule = POSITIVE,
    ) -> None:
        """Add an input. Its first value stays beside it, so that the checks know when it has changed."""
        self._inputs.append(self.row)
        self.put(self.row, 2, value, "input", num_format=digits)
        self.validate(self.row, 2, rule)
        self.put(self.row, 4, value, "quoted", num_format=digits)
        self.put(self.row, 5, None, "check")
        self._finish_row(name, label, unit, note)

    def find(
        self,
        name: str,
        label: str,
        formula: str,
        unit: str = "",
        note: str = "",
        *,
        digits: str = "0.00",
        printed: str = "",
        erratum: str = "",
    ) -> None:
        """Add a formula.

        Args:
            name: The name of its cell.
            label: What it is.
            formula: The formula, with its equals sign.
            unit: Its unit.
            note: How it is found.
            digits: Its number format.
            printed: The source's value, with the digits that the source gives.
            erratum: A word or two on why the printed value differs, where it is known to.
        """
        row = self.row
        self.put(row, 2, formula, self._style, num_format=digits)
        self.flag(f"B{row}", f"=ISERROR(B{row})")
        self.put(row, 4, float(printed) if printed else None, "quoted", num_format=printed_format(printed))
        self.put(row, 5, self.verdict(f"B{row}", f"D{row}", printed, erratum) if printed else None, "check")
        self.flag(f"E{row}", f'=E{row}="differs"')
        self._finish_row(name, label, unit, note)

    def verdict(self, ours: str, theirs: str, printed: str, erratum: str = "") -> str:
        """A formula that says whether a value rounds to the printed one, unless an input has changed."""
        first, last = self._inputs[0], self._inputs[-1]
        mantissa, _, exponent = printed.lower().partition("e")
        half_digit = 0.5001 * 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
        mismatch = erratum or "differs"
        return (
            f'=IF(SUMPRODUCT(--($B${first}:$B${last}<>$D${first}:$D${last}))>0,"inputs changed",'
            f'IFERROR(IF(ABS({ours}-{theirs})<={half_digit:.4G},"agrees","{mismatch}"),"differs"))'
        )

    def fault_line(self, *names: str) -> None:
        """Add a line that stays empty until one of the named results is an error, and then says why."""
        formula = '""'
        for name in reversed(names):
            formula = f"IF(ISERROR({name}),WHYERROR({name}),{formula})"
        self.put(self.row, 1, f"={formula}", "purpose", font_color="#9C0006")

    def _finish_row(self, name: str, label: str, unit: str, note: str) -> None:
        self.define(name, self.row, 2)
        self.put(self.row, 1, label, "label")
        self.put(self.row, 3, unit, "unit")
        self.put(self.row, 6, note, "note")
        self.row += 1


def printed_format(printed: str) -> str:
    """The number format that shows a printed value with its own digits.

    >>> printed_format("78.8"), printed_format("1.08e5")
    ('0.0', '0.00E+00')
    """
    mantissa, _, exponent = printed.lower().partition("e")
    decimals = len(mantissa.partition(".")[2])
    return "0" + "." * bool(decimals) + "0" * decimals + "E+00" * bool(exponent)
