"""EPANET 2.3 itself, as the reference."""

import csv
import os
import tempfile
import time
import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from epanet import toolkit as en

FOLDER = Path(os.environ["PIPEXL_NETWORKS"]) if os.environ.get("PIPEXL_NETWORKS") else None


def public_networks():
    """Each public file, with the tightest accuracy to which EPANET converges on it."""
    if FOLDER is None:
        return {}
    with (FOLDER / "INDEX.csv").open(encoding="utf-8") as index:
        return {row["file"]: row["tightest_accuracy"] for row in csv.DictReader(index)}


@contextmanager
def opened(path):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        project = en.createproject()
        try:
            en.open(project, str(path), str(Path(folder, "report.txt")), "")
            en.setstatusreport(project, 0)
            yield project
        finally:
            en.close(project)
            en.deleteproject(project)


def first_instant(project):
    """Solve, and give the seconds that ordering and solving took."""
    began = time.perf_counter()
    en.openH(project)
    en.initH(project, 0)
    en.runH(project)
    return time.perf_counter() - began


def epanet_heads(path, accuracy="1e-8"):
    """The head in metres at each node that open links join to a fixed head."""
    with opened(path) as project:
        if accuracy != "file":
            en.setoption(project, en.ACCURACY, float(accuracy))
            en.setoption(project, en.TRIALS, 1000)
        first_instant(project)
        nodes = range(1, en.getcount(project, en.NODECOUNT) + 1)
        neighbours = {node: [] for node in nodes}
        for link in range(1, en.getcount(project, en.LINKCOUNT) + 1):
            if en.getlinkvalue(project, link, en.STATUS):
                a, b = en.getlinknodes(project, link)
                neighbours[a].append(b)
                neighbours[b].append(a)
        queue = [node for node in nodes if en.getnodetype(project, node) != en.JUNCTION]
        reached = set(queue)
        for node in queue:
            queue += [other for other in dict.fromkeys(neighbours[node]) if other not in reached]
            reached.update(neighbours[node])
        metres = 0.3048 if en.getflowunits(project) <= en.AFD else 1
        return {
            en.getnodeid(project, node): metres * en.getnodevalue(project, node, en.HEAD) for node in reached
        }


def worst_difference(solution, heads):
    """The largest difference from some heads. A missing head is infinitely far out."""
    ours = dict(zip(solution.node_ids, solution.head, strict=True))
    return float(np.nan_to_num([abs(ours[name] - head) for name, head in heads.items()], nan=np.inf).max())
