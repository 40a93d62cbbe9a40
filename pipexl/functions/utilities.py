"""Units and errors."""

from typing import Annotated

from pipexl.cells.readers import Choice, Quantity, Whole
from pipexl.cells.units import KINDS, LEVEL, Unit, find_unit
from pipexl.cells.values import Cell, CellError, Grid
from pipexl.errors import PhysicsError, PipexlError, about
from pipexl.functions._arguments import Table
from pipexl.functions._declaration import worksheet_function
from pipexl.hydraulics.arrays import Floats

_MEANINGS = {
    "#DIV/0!": "a formula divides by zero or by a blank",
    "#N/A": "a value is not available; if pipexl was not running, press Ctrl+Alt+F9",
    "#NAME?": "a name or function is misspelt, or the add-in is not loaded",
    "#NUM!": "a calculation has no answer",
    "#REF!": "a formula points at cells that were deleted",
    "#SPILL!": "the result needs more cells, so clear those below and beside it",
    "#VALUE!": "an input is of the wrong kind",
}


def explanation(cell: Cell) -> str:
    """An error's reason or, failing that, what its code means. Other values give empty text."""
    if not isinstance(cell, CellError):
        return ""
    return cell.reason or f"Excel's {cell.code} means that {_MEANINGS.get(cell.code, 'a formula failed')}."


@worksheet_function(example='=UNITCONVERT(50, "gpm", "m3/h")', unit="m3/h")
def unitconvert(
    value: Annotated[Floats, Quantity(), "The number to convert."],
    from_unit: Annotated[
        Unit, Choice.of_text(lambda text: find_unit(text, *KINDS)), 'Its unit, such as "gpm".'
    ],
    to_unit: Annotated[str, Choice.of_text(str), 'The unit wanted, such as "m3/h".'],
) -> Floats:
    """Convert a number from one unit to another of the same kind.

    Temperatures are levels, not differences. A gauge pressure converts only to or from a unit that
    is marked gauge or absolute, such as psig or bara.
    """
    kinds = ("pressure", LEVEL) if from_unit.kind in ("pressure", LEVEL) else (from_unit.kind,)
    with about("to_unit"):
        wanted = find_unit(to_unit, *kinds)
    if from_unit.kind != wanted.kind and (from_unit.offset or wanted.offset):
        raise PipexlError(
            "to_unit: one unit is gauge, so mark the other as gauge or absolute, as in barg or bara."
        )
    if from_unit.kind == "temperature":
        PhysicsError.unless(from_unit.to_si(value) >= 0, "value: it is below absolute zero.")
    # The offsets go first, so that between two gauge units they cancel exactly.
    return (value * from_unit.factor + (from_unit.offset - wanted.offset)) / wanted.factor


@worksheet_function(example="=WHYERROR(FFACTOR(-5, 0))", traces=True)
def whyerror(
    cell: Annotated[
        Grid, Whole(lambda grid, _: grid, keeps_errors=True), "The cell or range that shows an error."
    ],
) -> Table:
    """The reason for a cell's error, or empty text if it has none.

    An error that came from another cell is followed back to where it began.
    """
    return [[explanation(each) for each in row] for row in cell.rows]
