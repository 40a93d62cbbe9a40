import math

import pytest

from pipexl import CellError, call

G, WATER = 9.80665, "1000 kg/m3 1 cP"
HEADER = ["ID", "Diameter", "Length", "Roughness", "K"]
PIPES = [HEADER, ["P1", 0.1, 50, "steel", "entrance"], ["P2", "2 in sch 40", 20, 1e-4, None]]
NOZZLE = [HEADER, ["N", 0.1, 0, 0, 2]]
AREA = math.pi / 400


def test_the_energy_equation_has_every_term():
    static = call("HEADBETWEEN", 3, 10, "1 barg", "2.5 barg", WATER)
    assert static == pytest.approx(7 + 1.5e5 / 1000 / G)
    velocity_head = (0.02 / AREA) ** 2 / (2 * G)
    head = static + 4 + (2 + 16 - 1) * velocity_head
    stations = (NOZZLE, WATER, static, None, None, 0.1, 0.05, 4)
    assert call("SYSTEMHEAD", 0.02, *stations) == pytest.approx(head)
    pumps = [[head, f"{1000 * G * 0.02 * head!r} W", f"{1000 * G * head!r} Pa"]]
    assert call("SYSTEMFLOW", pumps, *stations) == [pytest.approx([0.02] * 3)]


def test_gravity_flow_runs_downhill_and_a_weak_pump_is_an_error():
    flow = AREA * math.sqrt(G * 5)
    assert call("SYSTEMFLOW", 0, NOZZLE, WATER, [[-5, 0, 5]]) == [pytest.approx([flow, 0, -flow])]
    assert "do not cross" in call("SYSTEMFLOW", 4, NOZZLE, WATER, 5).reason


def test_a_fixed_power_downhill():
    head = (0.1 / AREA) ** 2 / G - 5
    assert call("SYSTEMFLOW", f"{1000 * G * 0.1 * head!r} W", NOZZLE, WATER, -5) == pytest.approx(0.1)


def test_series_losses_add_for_each_flow_and_fluid():
    flows, fluids = [[0.005], [-0.001], [0]], [[WATER, "900 kg/m3 300 cSt"]]
    first, second = (call("HEADLOSS", flows, *row[1:4], fluids, row[4]) for row in PIPES[1:])
    losses = call("SERIESLOSS", flows, PIPES, fluids)
    assert losses == [
        pytest.approx([a + b for a, b in zip(*rows, strict=True)]) for rows in zip(first, second, strict=True)
    ]
    assert call("SERIESFLOW", losses, PIPES, fluids) == [pytest.approx(row * 2) for row in flows]


def test_laminar_pipes_in_parallel_share_by_the_fourth_power():
    pipes = [HEADER[:4], ["A", 0.01, 10, 0], ["B", 0.02, 10, 0]]
    split = call("PARALLELSPLIT", -17e-6, pipes, 1e-4)
    assert [row[:2] for row in split] == [
        ["ID", "Flow (m3/s)"],
        ["A", pytest.approx(-1e-6)],
        ["B", pytest.approx(-16e-6)],
    ]


@pytest.mark.parametrize(
    "table",
    [
        [
            ["Line 7", None, None, None],
            [None] * 4,
            ["k", "LENGTH [ft]", "Notes", "Dia (mm)"],
            [0.5, 50 / 0.3048, "x", 100],
        ],
        [
            ["K", "Length", "Notes", "Bore"],
            ["-", "(m)", None, "mm"],
            ["0.5", "50", CellError("#REF!"), 100],
            [None] * 4,
        ],
        [["ID", "K", "Length, m", "Diameter"], ["A", 0.5, 50, "100 mm"], ["Total", 0.5, 50, None]],
    ],
)
def test_tables_as_people_lay_them_out(table):
    header = next(at for at, row in enumerate(table) if "k" in str(row[:2]).lower())
    table = [
        [*row, "Material" if at == header else "steel" if 100 in row or "100 mm" in row else None]
        for at, row in enumerate(table)
    ]
    assert call("SERIESLOSS", 0.01, table, WATER) == pytest.approx(
        call("HEADLOSS", 0.01, 0.1, 50, "steel", WATER, 0.5)
    )


@pytest.mark.parametrize(
    ("row", "code", "reason"),
    [
        (["P3", None, 1, 0, 0], "#VALUE!", "pipes: row 4 (P3): Diameter: it is blank"),
        (["P3", 0.1, -1, 0, 0], "#NUM!", "pipes: row 4 (P3): Length: it cannot be negative"),
        (["P3", 0.1, 1, 120, 0], "#NUM!", "pipes: row 4 (P3): Roughness: 120 m is more than half the bore"),
        (["P3", 0.1, 1, 0, CellError("#N/A")], "#N/A", "pipes: row 4 (P3): K: it holds #N/A"),
    ],
)
def test_a_fault_in_a_table_names_its_row_and_column(row, code, reason):
    result = call("SERIESLOSS", 0.01, [*PIPES, row], WATER)
    assert result == CellError(code)
    assert result.reason.startswith(reason)


def test_a_table_needs_its_header_and_only_open_pipes():
    assert "header row" in call("SERIESLOSS", 0.01, PIPES[1:], WATER).reason
    closed = [[*row, status] for row, status in zip(PIPES, ["Status", "open", "closed"], strict=True)]
    assert "only open pipes" in call("PARALLELLOSS", 0.01, closed, WATER).reason


def test_curvefit_skips_blank_pairs_and_refuses_too_few_points():
    assert call("CURVEFIT", [[0, None, 1, 2]], [[1, None, 3, 5]], 1) == [pytest.approx([2, 1])]
    assert call("CURVEFIT", [[0, 1]], [[1, 3]]) == CellError("#NUM!")
    assert call("CURVEFIT", [[0, 1, 2]], [[1, None, 3]], 1) == CellError("#VALUE!")


def test_loadflow_follows_the_500_rule_and_a_temperature_change_has_no_offset():
    assert call("LOADFLOW", "1 TR", [[10, "10 F"]], "water 50 F", "US") == [
        pytest.approx([2.4, 2.4], rel=0.005)
    ]
