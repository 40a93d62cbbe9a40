"""A solution as text for a terminal, and as JSON."""

import json
from collections.abc import Mapping, Sequence
from math import isnan

from pipexl.books.network.blocks import result_blocks
from pipexl.cells.values import CellError
from pipexl.hydraulics.arrays import Floats
from pipexl.network.solution import Solution


def as_text(solution: Solution, *, summary_only: bool = False) -> str:
    """Each table of results in its owner's units, with the summary last, where it is seen."""
    summary, *tables = (block.table for block in result_blocks(solution))
    return "\n\n".join(map(_aligned, [*([] if summary_only else tables), summary[1:]]))


def as_json(solution: Solution) -> str:
    """The results in SI, with null where there is no answer."""
    nodes = {"head": solution.head, "pressure": solution.pressure, "demand": solution.demand}
    links = {"flow": solution.flow, "velocity": solution.velocity, "head_loss": solution.head_loss}
    results = {"nodes": _by_id(solution.node_ids, nodes), "links": _by_id(solution.link_ids, links)}
    for entry, status in zip(results["links"].values(), solution.status, strict=True):
        entry["status"] = status
    residuals = {"mass": solution.mass_residual, "energy": solution.energy_residual}
    return json.dumps(results | {"warnings": solution.warnings, "residuals": residuals}, allow_nan=False)


def _by_id(ids: Sequence[str], columns: Mapping[str, Floats]) -> dict[str, dict[str, object]]:
    rows = zip(ids, *(values.tolist() for values in columns.values()), strict=True)
    return {
        name: {key: None if isnan(value) else value for key, value in zip(columns, row, strict=True)}
        for name, *row in rows
    }


def _aligned(table: Sequence[Sequence[object]]) -> str:
    def shown(cell: object) -> str:
        return (
            cell.code
            if isinstance(cell, CellError)
            else f"{cell:.6g}"
            if isinstance(cell, float)
            else str(cell)
        )

    texts = [[shown(cell) for cell in row] for row in table]
    widths = [
        max((len(text) for text in column if len(text) < 40), default=0)
        for column in zip(*texts, strict=True)
    ]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in texts)
