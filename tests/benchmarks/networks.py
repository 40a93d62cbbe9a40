"""Reading and solving public networks."""

import statistics
import tempfile
from pathlib import Path

from epanet import toolkit as en

import pipexl
from tests.benchmarks.timing import Row, in_turn, seconds
from tests.network.reference import FOLDER, first_instant, opened

NAMES = ("Net6", "ky17", "DMAs", "NJ1", "vitens_benchmark")


def _solving(path):
    def ours():
        network = pipexl.read_network(path)
        return seconds(lambda: pipexl.solve_network(network))

    def peer():
        with opened(path) as project:
            return first_instant(project)

    return in_turn(ours, peer, 9)


def _reading(path):
    def peer():
        project = en.createproject()
        with tempfile.TemporaryDirectory() as folder:
            taken = seconds(lambda: en.open(project, str(path), str(Path(folder, "report.txt")), ""))
            en.close(project)
        en.deleteproject(project)
        return taken

    return in_turn(lambda: seconds(lambda: pipexl.read_network(path)), peer, 5)


def networks():
    if FOLDER is None:
        print("PIPEXL_NETWORKS does not name the folder of public networks, so they are left out.")
        return
    rows = [Row(f"Solve {name}", *_solving(FOLDER / f"{name}.inp"), 3) for name in NAMES]
    yield from rows
    means = (statistics.geometric_mean(getattr(row, side) for row in rows) for side in ("ours", "peer"))
    yield Row("Solve, geometric mean", *means, 1.5)
    for name in NAMES:
        yield Row(f"Read {name}", *_reading(FOLDER / f"{name}.inp"), 8)
