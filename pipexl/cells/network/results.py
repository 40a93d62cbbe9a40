"""A solution as tables of cells, in the user's units. Where there is no answer, a cell is #N/A."""

from collections.abc import Callable, Sequence
from math import isnan

import numpy as np

from pipexl.cells.tables import Fault
from pipexl.cells.unit_systems import UnitSystem
from pipexl.cells.values import CellError
from pipexl.hydraulics.arrays import Floats
from pipexl.network.model import Kind
from pipexl.network.solution import Solution

Table = list[list[object]]


def link_results(solution: Solution, units: UnitSystem) -> Table:
    """A row for each link."""
    links, reasons = solution.network.links, _reasons(solution, units)
    why = [
        reasons.get(start) or reasons.get(end, "")
        for start, end in zip(links.start.tolist(), links.end.tolist(), strict=True)
    ]
    table = units.table(
        ("ID", None, links.ids),
        ("Flow", "flow", solution.flow),
        ("Velocity", "velocity", solution.velocity),
        ("Reynolds number", None, solution.reynolds.tolist()),
        ("Friction factor", None, solution.friction_factor.tolist()),
        ("Head loss", "head", solution.head_loss),
        ("Status", None, solution.status),
        ("Note", None, why),
    )
    return _with_gaps(table, why, lambda row, column: column == 5 or isnan(solution.flow[row]))


def node_results(solution: Solution, units: UnitSystem) -> Table:
    """A row for each node. Its demand is what is delivered, and is negative where a fixed head supplies."""
    reasons = _reasons(solution, units)
    why = [reasons.get(node, "") for node in range(len(solution.node_ids))]
    table = units.table(
        ("ID", None, solution.node_ids),
        ("Head", "head", solution.head),
        ("Pressure", "pressure", solution.pressure),
        ("Demand", "flow", solution.demand),
        ("Pressure head", "head", solution.pressure_head),
        (
            "Note",
            None,
            np.where(solution.relative, "Relative to the datum", np.array(why, dtype=object)).tolist(),
        ),
    )
    table[0][2] = f"Pressure ({units['pressure'].symbol} gauge)"
    return _with_gaps(table, why, lambda row, column: True)


def pump_results(solution: Solution, units: UnitSystem) -> Table:
    """A row for each pump. What the tables do not give enough for is blank."""
    links, reasons = solution.network.links, _reasons(solution, units)
    pumps, flow, head, power, efficiency, available, required = np.array(solution.duties).reshape(-1, 7).T
    at = pumps.astype(int).tolist()
    curves = (solution.network.curves.get(links.curve[pump]) for pump in at)
    table = units.table(
        ("ID", None, [links.ids[pump] for pump in at]),
        ("Flow", "flow", flow),
        ("Head", "head", head),
        ("Fluid power", "power", power),
        ("Efficiency", None, efficiency.tolist()),
        ("Shaft power", "power", power / np.where(efficiency > 0, efficiency, np.nan)),
        ("NPSH available", "head", available),
        ("NPSH required", "head", required),
        ("NPSH margin", "head", available - required),
        ("Fit", None, [curve.fit if curve else "" for curve in curves]),
    )
    return _with_gaps(
        table, [reasons.get(int(links.start[pump]), "") for pump in at], lambda row, column: column <= 2
    )


def summary(solution: Solution, units: UnitSystem) -> Table:
    """Whether it is solved, its totals, the residuals that show it, and every warning."""
    network, fixed = solution.network, ~np.isnan(solution.network.nodes.head)
    unanswered = int(np.isnan(solution.head).sum())
    rows: Table = [["Item", "Value", "Unit"], ["Status", "Solved in part" if unanswered else "Solved", ""]]
    rows += [["Nodes", len(solution.node_ids), ""], ["Links", len(solution.link_ids), ""]]
    rows += [["Nodes with no head", unanswered, ""]] * bool(unanswered)
    rows += [["Method", network.links.line.law.name, ""], ["Iterations", solution.iterations, ""]]
    figures: list[tuple[str, str, Floats | float]] = [
        ("Delivered demand", "flow", np.nansum(np.maximum(solution.demand[~fixed], 0))),
        ("Mass residual", "flow", solution.mass_residual),
        ("Energy residual", "head", solution.energy_residual),
    ]
    if (
        speeds := np.abs(solution.velocity[(network.links.kind <= Kind.CHECK) & ~np.isnan(solution.flow)])
    ).size:
        figures.insert(1, ("Highest velocity", "velocity", speeds.max()))
    for label, quantity, value in figures:  # rounded, since a column of mixed values has no number format
        digits = 2 if label.endswith("residual") else 7
        rows.append(
            [label, float(f"{units.from_si(quantity, float(value)):.{digits}g}"), units[quantity].symbol]
        )
    return rows + (
        [["Warning", notice.worded(units.show), ""] for notice in solution.notices]
        or [["Warnings", "none", ""]]
    )


def fault_list(faults: Sequence[Fault]) -> Table:
    """A row for each fault of the tables."""
    rows: Table = [
        [fault.table, fault.row or "", fault.column or "", fault.label, fault.reason] for fault in faults
    ]
    return [["Table", "Row", "Column", "ID", "Fault"], *rows]


OUTPUTS = {"links": link_results, "nodes": node_results, "pumps": pump_results, "summary": summary}


def _reasons(solution: Solution, units: UnitSystem) -> dict[int, str]:
    """Why each node that has no head has none."""
    worded = [(gap.nodes.tolist(), gap.notice.worded(units.show)) for gap in solution.gaps]
    return {node: reason for nodes, reason in worded for node in nodes}


def _with_gaps(table: Table, reasons: list[str], is_missing: Callable[[int, int], bool]) -> Table:
    """NaN becomes #N/A where an answer is missing for a reason, and empty text where none applies."""
    for row, (cells, reason) in enumerate(zip(table[1:], reasons, strict=True)):
        for column, cell in enumerate(cells):
            if cell != cell:
                cells[column] = CellError("#N/A", reason) if reason and is_missing(row, column) else ""
    return table
