"""Points in a plane whose distances come near to given ones."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

_ROUNDS = 60


def embed(distances: Points) -> Points:
    """Classical scaling refined by stress majorisation, with the longer side along x.

    The points come at an arbitrary scale, with the first towards the least x and y.
    """
    lengths = _shortest_ways(np.minimum(distances, distances.T))
    if not lengths.any():
        return np.zeros((len(lengths), 2))
    lengths /= lengths.max()
    points = _classical_scaling(lengths)
    for _ in range(_ROUNDS):
        points = _guttman_transform(points, lengths)
    return points * np.where(points[0] > 0, -1, 1)


def _shortest_ways(lengths: Points) -> Points:
    """Otherwise one huge entry, standing for a barred route, would squash the rest to a dot."""
    np.fill_diagonal(lengths, 0)
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths


def _classical_scaling(lengths: Points) -> Points:
    squares = lengths**2
    products = (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    values, vectors = np.linalg.eigh(products)
    points: Points = vectors[:, [-1, -2]] * np.sqrt(values[[-1, -2]].clip(0))
    return points


def _guttman_transform(points: Points, lengths: Points) -> Points:
    drawn = np.hypot(*(axis[:, None] - axis for axis in points.T))
    ratios = np.divide(lengths, drawn, out=np.zeros_like(drawn), where=drawn > 1e-9)
    moved: Points = (ratios.sum(axis=1)[:, None] * points - ratios @ points) / len(points)
    return moved
