"""From the Nodes, Links and Curves tables to a network, with every fault found in one pass."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from pipexl.cells.columns import Default
from pipexl.cells.forms.pipe_table import LINK_FIELDS, link_table, read_lines
from pipexl.cells.forms.pump import CURVE_FIELDS, Drive, DriveReader, curve_rows, read_points
from pipexl.cells.network.forms import Emitter, PressureHead
from pipexl.cells.network.settings import Settings
from pipexl.cells.numerals import may_be_date
from pipexl.cells.readers import Context, Each, Quantity, Sign
from pipexl.cells.tables import Located, Table, TableError, header_key
from pipexl.cells.values import Rows, as_text
from pipexl.errors import PipexlError, quoted, unknown, within_range
from pipexl.hydraulics.arrays import Bools, Floats, Indices, one
from pipexl.hydraulics.line import Line
from pipexl.hydraulics.pumps import FITS, PumpCurve
from pipexl.network.model import Kind, Links, Network, Nodes, Options, check_loss_curve, check_size
from pipexl.network.notices import named

T = TypeVar("T")

LEAK_SCALE = 1e-8  # a table gives mm2 in 100 m
_MOST_SHOWN = 20
_NODE_FIELDS = {
    "ID": "name|tag|label|node|node id|junction",
    "Elevation": "elev|el|elevations|elevation z|z|level|ground level|rl|altitude",
    "Demand": "demands|base demand|outflow|draw|draw off|consumption",
    "Head": "total head|fixed head|hgl|h",
    "Pressure": "fixed pressure|gauge pressure|p",
    "Emitter": "emitter coefficient",
    "Tank": "",
    "X": "x coord|easting",
    "Y": "y coord|northing",
}
_FIELDS = {
    "Nodes": _NODE_FIELDS,
    "Links": LINK_FIELDS,
    "Curves": CURVE_FIELDS | {"Fit": "", "Opening": "", "Relative Cv": "relative kv"},
}
_RESEMBLANCES = {
    "Demand": r"demand|flow|^q\b",
    "Elevation": "elev|height",
    "Emitter": r"^k\b|emitter|sprinkler",
}
_KINDS = {kind.label: kind for kind in Kind} | {
    "": Kind.PIPE,
    "CV": Kind.CHECK,
    "check": Kind.CHECK,
    "NRV": Kind.CHECK,
    "pressure reducing valve": Kind.PRV,
    "pressure sustaining valve": Kind.PSV,
    "flow control valve": Kind.FCV,
    "throttle control valve": Kind.TCV,
}
_STATUSES = {
    "": "open",
    "open": "open",
    "on": "open",
    "active": "open",
    "closed": "closed",
    "shut": "closed",
    "off": "closed",
    "fully open": "fully open",
    "CV": "check",
}
_NOT_NEGATIVE = Quantity(sign=Sign.NOT_NEGATIVE)
_SETTINGS: dict[Kind, Each] = {
    Kind.TURBINE: Quantity("head", Sign.NOT_NEGATIVE),
    Kind.PRV: PressureHead(),
    Kind.PSV: PressureHead(),
    Kind.PBV: PressureHead(sign=Sign.NOT_NEGATIVE),
    Kind.FCV: Quantity("flow", Sign.NOT_NEGATIVE),
    Kind.TCV: _NOT_NEGATIVE,
    Kind.PCV: _NOT_NEGATIVE,
}


class Tables(NamedTuple):
    """The tables of a network, wherever they came from."""

    nodes: Located
    links: Located
    curves: Located | None = None
    settings: Located | None = None


def read_tables(tables: Tables, context: Context | None = None) -> Network:
    """Read a network. The units, fluid and method are those of `context`, or else of its Settings.

    Raises:
        TableError: With every fault of every table.
    """
    settings = Settings(tables.settings)
    if context is None:
        context = settings.context()
    elif settings.text("Units") and settings.context().units != context.units:
        raise PipexlError("units: the settings give other units, so pass their Units cell here too.")
    options = settings.options(context)
    if settings.faults:  # the other tables cannot be read without them
        raise TableError(settings.faults, _MOST_SHOWN)
    with within_range():
        network = _Reader(tables, context, options).network()
    return replace(network, title=settings.text("Title"), units=context.units.text)


def input_table(name: str, cells: Located | None) -> Rows:
    """One of the tables as a header and its rows of data, with any row of units folded into the header."""
    if cells is None or not (table := Table(name, cells, _FIELDS[name])).columns:
        return [["ID", "Flow", "Head"]]
    rows = cells.grid.rows
    named = {
        at: f"{field} ({table.units[field]})" if field in table.units else field
        for field, at in table.columns.items()
    }
    headers = dict(sorted((table.others | named).items()))
    if "Diameter" in table.columns and any(
        other.lower().startswith("sch") for other in table.others.values()
    ):
        headers[table.columns["Diameter"]] = as_text(rows[table.header][table.columns["Diameter"]])
    return [list(headers.values()), *([rows[row][at] for at in headers] for row in table.positions)]


class _Reader:
    def __init__(self, tables: Tables, context: Context, options: Options) -> None:
        self.context, self.options = context, options
        self.nodes = Table("Nodes", tables.nodes, _NODE_FIELDS)
        self.links = link_table("Links", tables.links)
        self.curves = Table("Curves", tables.curves, _FIELDS["Curves"]) if tables.curves else None
        self.notes: list[str] = []

    def network(self) -> Network:
        check_size(len(self.nodes), "nodes")
        check_size(len(self.links), "links")
        if not all(
            [
                self.nodes.require("ID"),
                self.links.require("ID", "From", "To"),
                len(self.nodes),
                len(self.links),
            ]
        ):
            self._check()
        nodes = self._read_nodes()
        links = self._read_links({name: node for node, name in enumerate(nodes.ids)})
        curves, openings = self._read_curves(links)
        self._check()
        return Network(nodes, links, curves, openings, self.options, notes=tuple(self.notes))

    def _check(self) -> None:
        faults = [
            *self.nodes.all_faults(),
            *self.links.all_faults(),
            *(self.curves.faults if self.curves else ()),
        ]
        if faults:
            raise TableError(faults, _MOST_SHOWN)

    def _read_nodes(self) -> Nodes:
        table, context, zero = self.nodes, self.context, Default(0.0)
        ids = _ids(table)
        self._check_other_columns(table)
        elevation = table.read("Elevation", Quantity("head"), context, zero)
        head = table.read("Head", Quantity("head"), context, Default())
        pressure = table.read("Pressure", PressureHead(), context, Default())
        table.refuse_rows(
            table.given("Head") & table.given("Pressure"), "Pressure", "it has a Head too; keep one."
        )
        head = np.where(table.given("Head"), head, elevation + pressure)
        emitter = table.read("Emitter", Emitter(self.options.emitter_exponent), context, zero)
        fixed = table.given("Head") | table.given("Pressure")
        table.refuse_rows(fixed & (emitter > 0), "Emitter", "it has no effect at a fixed head; clear one.")
        tank = np.array(
            _choices(table, "Tank", {name: name for name in ("", "full", "empty", "full and empty")}, "")
        )
        table.refuse_rows((tank != "") & ~fixed, "Tank", "a tank needs a Head.")
        x, y = (table.read(field, _Coordinate(), context, Default()) for field in "XY")
        demand = table.read("Demand", Quantity("flow"), context, zero)
        return Nodes(
            ids,
            elevation,
            demand,
            head,
            emitter,
            np.char.startswith(tank, "full"),
            np.char.endswith(tank, "empty"),
            x,
            y,
        )

    def _check_other_columns(self, table: Table) -> None:
        """A missing column reads as zeros, so one that may be it under another name is not passed over."""
        for column, header in table.others.items():
            missing = [field for field in _RESEMBLANCES if field not in table.columns]
            if field := next(
                (field for field in missing if re.search(_RESEMBLANCES[field], header, re.IGNORECASE)), None
            ):
                table.refuse_header(
                    column,
                    f"{quoted(header)} is not read; name it {field} if it is that, or add such a column.",
                )
            elif missing and missing[0] != "Emitter" and table.has_numbers(column):
                self.notes.append(
                    f"The column {quoted(header)} of Nodes is not used, and every {missing[0]} is 0."
                )

    def _read_links(self, nodes: Mapping[str, int]) -> Links:
        table, context = self.links, self.context
        ids, start, end = _ids(table), _ends(table, "From", nodes), _ends(table, "To", nodes)
        table.refuse_rows(
            (start == end) & (start >= 0), "To", "it is the From node again; a link joins two nodes."
        )
        kind = np.array(
            _choices(table, "Type", {name: int(each) for name, each in _KINDS.items()}, -1), dtype=np.intp
        )
        status = np.array(_choices(table, "Status", _STATUSES, "open"))
        kind[(status == "check") & (kind == Kind.PIPE)] = Kind.CHECK
        table.refuse_rows((status == "check") & (kind > Kind.CHECK), "Status", "only a pipe takes CV.")
        pipe, valve = (kind == Kind.PIPE) | (kind == Kind.CHECK), kind >= Kind.PRV
        # A check valve may be a link of its own, with no length.
        piped = pipe & ((kind == Kind.PIPE) | table.given("Length") | table.given("Roughness"))
        lossy = valve & (kind != Kind.GPV)
        needs_bore = pipe | (lossy & table.given("K")) | (kind == Kind.TCV) | (kind == Kind.PCV)
        line = read_lines(table, context, piped, needs_bore | table.given("Diameter"))
        line = _without_length(line, pipe & ~piped)
        for field, applies in (("Length", pipe), ("K", pipe | lossy)):
            if (
                unused := np.flatnonzero(
                    ~applies & np.array([cell not in (None, "", 0) for cell in table.cells(field)])
                )
            ).size:
                self.notes.append(
                    f"The {field} of {named('link', ids, unused)} is not used; give the pipe a row of its own."
                )
        table.refuse_rows((kind == Kind.PCV) & ~table.given("K"), "K", "a PCV needs its K when fully open.")
        for field in ("Setting", "Curve"):
            table.refuse_rows(pipe & table.given(field), field, "a pipe has none; give the link's Type.")

        curve = table.texts("Curve")
        setting, power, speed = self._read_settings(kind, status, np.array([bool(name) for name in curve]))
        leaks = (
            np.nan_to_num(table.read(field, _NOT_NEGATIVE, context, Default(0.0), pipe, units=False))
            * LEAK_SCALE
            for field in ("Leak area", "Leak expansion")
        )
        return Links(ids, start, end, kind, line, status == "closed", setting, curve, power, speed, *leaks)

    def _read_settings(self, kind: Indices, status: Indices, curved: Bools) -> tuple[Floats, Floats, Floats]:
        """Each link's setting, power and speed."""
        table, context = self.links, self.context
        setting, given = np.full(kind.size, np.nan), table.given("Setting")
        for each, reader in _SETTINGS.items():
            rows = (
                (kind == each)
                & (status != "fully open")
                & (given | ((status != "closed") & (each != Kind.TCV)))
            )
            if rows.any():
                setting[rows] = table.read(
                    "Setting", reader, context, only=rows, units=reader is not _NOT_NEGATIVE
                )[rows]
        table.refuse_rows(
            (kind == Kind.PCV) & (setting > 1), "Setting", 'it is a fraction, so write 40 % as 0.4 or "40%".'
        )
        table.refuse_rows(
            (kind == Kind.TURBINE) & (status == "fully open"), "Status", "a turbine is open or closed."
        )
        shares = np.array(["%" in as_text(cell) for cell in table.cells("Setting")])
        table.refuse_rows(
            (kind == Kind.TCV) & shares, "Setting", "a TCV's is its K; for an opening, use a PCV."
        )
        pump = kind == Kind.PUMP
        table.refuse_rows(
            pump & ~curved & ~given, "Setting", 'a pump needs a Curve, a head, or a power such as "5 kW".'
        )
        table.refuse_rows(
            pump & curved & given & table.given("Speed"), "Setting", "with a Curve it is the speed; keep one."
        )
        drive: Drive = table.read("Setting", DriveReader(), context, only=pump & ~curved & given)
        if (drive.power > 0).any() and not (
            context.law.pump_weight or (context.fluid and context.fluid.density[0] > 0)
        ):
            table.refuse_rows(drive.power > 0, "Setting", "a fixed power needs a fluid with a density.")
        speed = np.ones(kind.size)
        for field, rows in (("Speed", pump & table.given("Speed")), ("Setting", pump & curved & given)):
            speed[rows] = table.read(field, _NOT_NEGATIVE, context, only=rows, units=False)[rows]
            table.refuse_rows(
                rows & (speed > 5), field, "with a Curve it is the speed as a ratio, such as 0.9."
            )
        return np.where(pump, drive.head, setting), drive.power + np.zeros(kind.size), speed

    def _read_curves(self, links: Links) -> tuple[dict[str, PumpCurve], dict[str, tuple[Floats, Floats]]]:
        """The curves that the links name."""
        table = self.curves
        rows = curve_rows(table) if table and table.require("ID") else {}
        wanted: dict[str, int] = {}
        for link, name in enumerate(links.curve):
            kind = links.kind[link]
            if name and kind > Kind.CHECK and kind not in (Kind.PUMP, Kind.GPV, Kind.PCV):
                self.links.refuse(link, "Curve", PipexlError("only a pump, a GPV or a PCV has one."))
            elif (name or kind == Kind.GPV) and kind > Kind.CHECK and name not in rows:
                self.links.refuse(
                    link,
                    "Curve",
                    PipexlError(f"{quoted(name)} is not in Curves." if name else "a GPV needs one."),
                )
            elif name in rows and kind > Kind.CHECK and wanted.setdefault(name, kind) != kind:
                self.links.refuse(
                    link, "Curve", PipexlError("a link of another type uses it too; give each its own.")
                )
        if not table or not wanted:
            return {}, {}
        valves = {name: rows[name] for name, kind in wanted.items() if kind == Kind.PCV}
        points = read_points(table, self.context, {name: rows[name] for name in wanted if name not in valves})
        fits = _choices(table, "Fit", {name: name for name in ("", *FITS)}, "")
        curves = {}
        for name, curve in points.items():
            fit = next(
                (fits[row] for row in rows[name] if fits[row]),
                "epanet" if self.context.law.epanet_unit else "",
            )
            curves[name] = replace(curve, chosen_fit=fit)
            try:
                if not np.isnan(curve.flows + curve.heads).any():
                    (PumpCurve.checked if wanted[name] == Kind.PUMP else check_loss_curve)(curves[name])
            except PipexlError as error:
                table.refuse(rows[name][0], "Head", error)
        return curves, {name: self._read_openings(table, members) for name, members in valves.items()}

    def _read_openings(self, table: Table, rows: list[int]) -> tuple[Floats, Floats]:
        only = np.isin(np.arange(len(table)), rows)
        columns = [
            table.read(field, _NOT_NEGATIVE, self.context, only=only) for field in ("Opening", "Relative Cv")
        ]
        for field, values in zip(("Opening", "Relative Cv"), columns, strict=True):
            table.refuse_rows(values > 1, field, 'it is a fraction, so write 40 % as 0.4 or "40%".')
        return columns[0][rows], columns[1][rows]


class _Coordinate(Quantity):
    """A number in any unit, since only the drawing uses it."""

    takes_units = False


def _without_length(line: Line, rows: Bools) -> Line:
    if not rows.any():
        return line
    return line._replace(
        length=np.where(rows, 0.0, line.length),
        roughness=np.where(rows, one(line.law.any_roughness), line.roughness),
    )


def _ids(table: Table) -> list[str]:
    ids, first = table.texts("ID"), dict[str, int]()
    table.refuse_rows(~table.given("ID"), "ID", "it is blank; give one.")
    for row, name in enumerate(ids):
        if name and first.setdefault(name, row) != row:
            table.refuse(row, "ID", f"ID {quoted(name)} is already in row {table.row_number(first[name])}.")
    return ids


def _ends(table: Table, field: str, nodes: Mapping[str, int]) -> Indices:
    names = table.texts(field)
    table.refuse_rows(~table.given(field), field, "it is blank; give a node.")
    found = np.array([nodes.get(name, -1) if name else -1 for name in names], dtype=np.intp)
    missing = [row for row in np.flatnonzero(found < 0).tolist() if names[row]]
    folded = {header_key(name): name for name in nodes} if missing else {}
    dates = bool(missing) and any(map(_may_be_date, nodes))
    for row in missing:
        name, cure = names[row], ""
        if near := folded.get(header_key(name)) or folded.get(name.lstrip("0")):
            cure = f' Did you mean "{near}"?'
        elif _may_be_date(name) or (dates and re.search(r"\d[-/ ]\w|[A-Za-z]{3}-?\d", name)):
            cure = " Excel may have made a date of an ID; format the column as text, and type it again."
        table.refuse(row, field, f"node {quoted(name)} is not in Nodes.{cure}")
    return found


def _may_be_date(name: str) -> bool:
    return len(name) == 5 and name.isdecimal() and bool(may_be_date(float(name)))


def _choices(table: Table, field: str, options: Mapping[str, T], faulty: T) -> list[T]:
    texts, known = table.texts(field), {header_key(name): option for name, option in options.items()}
    read = {text: known.get(header_key(text)) for text in set(texts)}
    errors = {
        text: unknown(text, f"a {field.lower()}", filter(None, options))
        for text, found in read.items()
        if found is None
    }
    for row, text in enumerate(texts) if errors else ():
        if text in errors:
            table.refuse(row, field, errors[text])
    return [faulty if (found := read[text]) is None else found for text in texts]
