"""Following an error back to its cause, by asking questions of whatever holds the workbook."""

from collections.abc import Generator
from typing import NamedTuple, TypeAlias, TypeVar

from pipexl.cells.values import Cell, CellError, Grid, Rows, as_grid
from pipexl.functions import call, registry
from pipexl.functions.utilities import explanation
from pipexl.tracing.formulas import Term, address, on_row, terms

_MAX_DEPTH = 60
_MAX_ALTERNATIVES = 3


class Look(NamedTuple):
    """A question: what does this expression come to on this sheet?"""

    sheet: str
    expression: str


class Sight(NamedTuple):
    """An answer: some values and, if they are cells, what is known of the first of them."""

    values: Grid
    sheet: str = ""
    row: int = 0
    column: int = 0
    """Zero for values that are not cells."""
    formula: str = ""
    """The cell's formula, or that of the spill which it belongs to."""
    table: str = ""
    spill_row: int = 0
    """Where the spill starts, or zero outside one."""
    spill_column: int = 0


T = TypeVar("T")
Asking: TypeAlias = Generator[Look, Sight, T]
_Offset: TypeAlias = tuple[int, int] | None


class _Cause(NamedTuple):
    reason: str
    cell: Sight | None = None


def reasons(seen: Sight) -> Asking[Rows]:
    """The reason for each error among some cells, and empty text for the others.

    Values that are not cells are traced in `seen.formula`, that of the cell which asks about them.
    """
    tracer = _Tracer()
    found: list[Cell] = []
    for index, cell in enumerate(seen.values.cells):
        if not isinstance(cell, CellError):
            found.append("")
            continue
        offset = divmod(index, seen.values.width)
        if seen.column:
            cause = yield from tracer.of_cell(seen, offset, cell.code)
            home = (seen.sheet, seen.row + offset[0], seen.column + offset[1])
        else:
            cause = (yield from tracer.of_expression(seen.formula, seen, offset, cell.code)) or _Cause(
                explanation(cell)
            )
            home = None
        origin = cause.cell
        if origin is None or home == (origin.sheet, origin.row, origin.column):
            found.append(cause.reason)
        else:
            sheet = "" if origin.sheet == seen.sheet else f"{origin.sheet}!"
            found.append(f"From {sheet}{address(origin.row, origin.column)}: {cause.reason}")
    return seen.values._replace(cells=found).rows


class _Tracer:
    """One enquiry. It asks each question and runs each call once, however many cells lead to it."""

    def __init__(self) -> None:
        self.sights: dict[Look, Sight] = {}
        self.results: dict[tuple[str, tuple[Look, ...]], Grid] = {}
        self.depth = 0

    def look(self, question: Look) -> Asking[Sight]:
        if question not in self.sights:
            self.sights[question] = (yield question) if question.expression else Sight(Grid([None]))
        return self.sights[question]

    def of_cell(self, cells: Sight, offset: tuple[int, int], code: str) -> Asking[_Cause]:
        cell = yield from self.look(
            Look(cells.sheet, address(cells.row + offset[0], cells.column + offset[1]))
        )
        cause = None
        if cell.formula.startswith("=") and self.depth < _MAX_DEPTH:
            place = (cell.row - cell.spill_row, cell.column - cell.spill_column) if cell.spill_row else None
            self.depth += 1
            cause = yield from self.of_expression(cell.formula, cell, place, code)
            self.depth -= 1
        cause = cause or _Cause(explanation(CellError(code)))
        return cause._replace(cell=cause.cell or cell)

    def of_expression(
        self, expression: str, cell: Sight, offset: _Offset, code: str
    ) -> Asking[_Cause | None]:
        for term in terms(expression):
            if term.arguments is not None:
                cause = yield from self.of_call(term, cell, offset, code)
            else:
                cause = yield from self.of_reference(term, cell, offset, code)
            if cause:
                return cause
        return None

    def of_reference(self, term: Term, cell: Sight, offset: _Offset, code: str) -> Asking[_Cause | None]:
        seen = yield from self.look(Look(cell.sheet, on_row(term.text, cell.table, cell.row)))
        if seen.column and (places := _places(seen.values, offset, code)):
            return (yield from self.of_cell(seen, divmod(places[0], seen.values.width), code))
        return None

    def of_call(self, term: Term, cell: Sight, offset: _Offset, code: str) -> Asking[_Cause | None]:
        texts = term.arguments or ()
        if registry()[term.text].traces:
            return (yield from self.of_expression(",".join(texts), cell, offset, code))
        questions = tuple(Look(cell.sheet, on_row(text, cell.table, cell.row)) for text in texts)
        if (term.text, questions) not in self.results:
            arguments = []
            for position, question in enumerate(questions):
                arguments.append(_tagged((yield from self.look(question)).values, position))
            self.results[term.text, questions] = as_grid(call(term.text, *arguments))
        result = self.results[term.text, questions]

        found = list(
            dict.fromkeys(explanation(result.cells[place]) for place in _places(result, offset, code))
        )
        if not found:
            return None
        if found[0].isdigit():
            return (yield from self.of_expression(texts[int(found[0])], cell, offset, code))
        return _Cause(" Or: ".join([reason for reason in found if not reason.isdigit()][:_MAX_ALTERNATIVES]))


def _tagged(values: Grid, position: int) -> Grid:
    """An argument whose errors give its position as their reason, to show which one a result came from."""
    cells = [
        CellError(cell.code, str(position)) if isinstance(cell, CellError) else cell for cell in values.cells
    ]
    return values._replace(cells=cells)


def _places(values: Grid, offset: _Offset, code: str) -> list[int]:
    """Where an error is among some values: at the offset if it is there, and otherwise anywhere."""
    error = CellError(code)
    if offset is not None:
        row, column = offset[0] * (values.height > 1), offset[1] * (values.width > 1)
        if (
            row < values.height
            and column < values.width
            and values.cells[row * values.width + column] == error
        ):
            return [row * values.width + column]
    return [place for place, cell in enumerate(values.cells) if cell == error]
