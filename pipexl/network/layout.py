"""Where to draw each node."""

import numpy as np
from scipy.sparse import csgraph

from pipexl.hydraulics.arrays import Floats
from pipexl.network import graphs
from pipexl.network.model import Network

_PIVOTS = 30
_MOST_TO_REFINE = 300


def positions(network: Network) -> Floats:
    """An x and y for each node: its coordinates if most nodes have them, or else an automatic layout.

    A node without coordinates, among others that have them, is put beside its nearest such neighbour.
    """
    nodes, links = network.nodes, network.links
    graph = graphs.graph(len(nodes.ids), links.start, links.end)
    given = np.column_stack([nodes.x, nodes.y])
    placed = np.flatnonzero(~np.isnan(given).any(axis=1))
    if 2 * placed.size > len(given) and np.ptp(given[placed], axis=0).any():
        nearest = csgraph.dijkstra(
            graph, False, placed, return_predecessors=True, unweighted=True, min_only=True
        )[2]
        return np.asarray(given[np.where(nearest < 0, placed[0], nearest)], dtype=float)

    def hops(origins: list[int] | None) -> Floats:
        found = csgraph.shortest_path(graph, "D", directed=False, unweighted=True, indices=origins)
        return np.asarray(np.where(np.isinf(found), found[np.isfinite(found)].max() + 1, found), dtype=float)

    # Pivot MDS (Brandes and Pich, 2006): distances to a few far-flung nodes give the main two directions.
    distances = hops([0])
    for _ in range(min(_PIVOTS, len(given)) - 1):
        distances = np.vstack([distances, hops([int(distances.min(axis=0).argmax())])])
    squares = distances.T**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    directions, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    points = directions[:, :2] * np.sqrt(sizes[:2])
    return _refined(points, hops(None)) if len(given) <= _MOST_TO_REFINE else points


def _refined(points: Floats, hops: Floats) -> Floats:
    """Stress majorisation, which makes each link about one unit long and pulls apart nodes that coincide."""
    points = points + np.random.default_rng(0).normal(0, 0.05, points.shape)
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    for _ in range(100):
        pulls = weights * hops / np.maximum(np.linalg.norm(points[:, None] - points, axis=2), 1e-9)
        points = inverse @ (pulls.sum(axis=1, keepdims=True) * points - pulls @ points)
    return points
