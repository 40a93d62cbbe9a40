"""Text as people really type it gives what the clean form gives, or a reason."""

import pytest

from pipexl import CellError, call

CLEAN = {
    "flow": "12 m3/h",
    "pipe": "1.5 in sch 40",
    "length": "1250.5 m",
    "roughness": "0.045 mm",
    "fluid": "ethylene glycol 30% -5 C",
    "K": "2 x elbow 90; 1.5",
    "units": "metric",
    "method": "swamee-jain",
}
TYPED = {
    "flow": [
        "12m3/h",
        "12\u00a0m³/h",
        "12 M^3/HR",
        " 12,0 m3 / hr ",
        "12\u202fm3 per hour",
        "3.33333333333333",
    ],
    "pipe": [
        '1 1/2" Sch. 40',
        "1½ in sch40",
        "1-1/2″ SCHEDULE 40",
        "nps 1 1/2 sch 40",
        "DN 40 Sch 40",
        "1,5 in sch 40",
    ],
    "length": ["1,250.5 m", "1.250,5 m", "1 250,5 m", "1250,5", "1250.5", "1.2505 KM"],
    "roughness": ["45 µm", "45μm", "45 UM", "0,045", "4.5E-5 m", "45 microns"],
    "fluid": [
        "Ethylene Glycol 30 % −5 °C",
        "ETHYLENE GLYCOL 30% 23 degF",
        "30% ethylene glycol at -5°C",
        "MEG 30%, 268,15 K",
    ],
    "K": ["2× Elbow 90°; 1,5", "2 ELBOWS;1.5;", "elbow 90 x 2; K=1.5"],
    "units": ["METRIC", " Metric\u00a0"],
    "method": ["Swamee Jain", "SWAMEE–JAIN"],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in TYPED.items() for text in texts])
def test_another_spelling(name, text):
    assert call("HEADLOSS", *(CLEAN | {name: text}).values()) == pytest.approx(
        call("HEADLOSS", *CLEAN.values()), rel=1e-11
    )


@pytest.mark.parametrize(
    ("name", "entry", "words"),
    [
        ("length", "1,250 m", "could be 1.25 or 1250"),
        ("fluid", "998 kg/m3 1 MPa·s", "milli (m) and mega (M)"),
        ("pipe", '11/2" sch 40', "proper fraction"),
        ("pipe", 46085, "made a date"),
        ("length", "10³ m", "not a"),
    ],
)
def test_what_is_ambiguous_is_refused(name, entry, words):
    result = call("HEADLOSS", *(CLEAN | {name: entry}).values())
    assert (result, words in result.reason) == (CellError("#VALUE!"), True)


def test_whole_columns_stop_at_the_last_entry_of_the_longest():
    blanks = [[None]] * (2**20 - 4)
    reynolds, relative = [["Re"], [1000], [500], [None], *blanks], [["rr"], [0], [0], [0], *blanks]
    fault = CellError("#VALUE!")
    assert call("FFACTOR", reynolds, relative) == [
        [fault],
        [pytest.approx(0.064)],
        [pytest.approx(0.128)],
        [fault],
    ]
