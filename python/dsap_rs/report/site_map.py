"""Where to draw each location, so that the map fills its frame and every name has room."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dsap_rs.model import Instance

Points = NDArray[np.float64]

_WIDTH = 960
_HEIGHT = 490
# Few locations get a smaller frame, which the page magnifies, and many get a taller one.
_FEW, _MANY = 8, 200
# The room that a marker and a few lines of text would like, and the most that they can use.
_ROOM = np.array([100.0, 96.0])
_MOST_ROOM = np.array([170.0, 116.0])
_MOST_STRETCH = 1.8
_NUDGES, _NUDGES_A_SHAKE = 500, 30
_MAJORISATION_ROUNDS = 60


@dataclass(frozen=True)
class SiteMap:
    """A drawing's measures in pixels, with y running down.

    Attributes:
        points: The centre of each location's room.
        room: The width and height that each location has for its marker and text.
        from_distances: Whether the layout had to do without coordinates.
    """

    width: int
    height: int
    points: list[list[float]]
    room: list[float]
    from_distances: bool


def site_map(instance: Instance) -> SiteMap:
    """Lay out the locations by their coordinates, or by their distances if any lacks them."""
    places = instance.locations
    from_distances = any(at.x is None or at.y is None for at in places)
    if from_distances:
        points = embed(np.array(instance.distances, dtype=float))
    else:
        points = np.array([(at.x, at.y) for at in places], dtype=float) * (1, -1)
    frame = _frame(len(places))
    # Rooms can be separated only while they cover well under the whole frame.
    room = _ROOM * min(1, math.sqrt(0.45 * frame.prod() / len(places) / _ROOM.prod()))
    points = _separated(_fitted(_without_empty_strips(points), frame, room), frame, room)
    room = _largest_room(points, room)
    # The frame's height shrinks to fit the rooms, and its width grows if they need more.
    extent = np.ptp(points, axis=0) + room
    frame = np.ceil(np.maximum(extent + 16, frame * (1, 0.5)))
    points += frame / 2 - (points.min(axis=0) + points.max(axis=0)) / 2
    width, height = map(int, frame)
    return SiteMap(width, height, points.round(1).tolist(), room.round(1).tolist(), from_distances)


def embed(distances: Points) -> Points:
    """Points in a plane, at an arbitrary scale, whose distances come near to the given ones.

    The longer side lies along x, and the first point is towards the least x and y.
    """
    # Shortest paths, or one huge entry that stands for a barred route would squash the rest.
    lengths = np.minimum(distances, distances.T)
    np.fill_diagonal(lengths, 0)
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    if not lengths.any():
        return np.zeros((len(lengths), 2))
    lengths /= lengths.max()
    # Classical multidimensional scaling gives the start.
    squares = lengths**2
    products = (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    values, vectors = np.linalg.eigh(products)
    points: Points = vectors[:, [-1, -2]] * np.sqrt(values[[-1, -2]].clip(0))
    # Stress majorisation refines it, by one Guttman transform a round.
    for _ in range(_MAJORISATION_ROUNDS):
        drawn = np.hypot(*(axis[:, None] - axis for axis in points.T))
        ratios = np.divide(lengths, drawn, out=np.zeros_like(drawn), where=drawn > 1e-9)
        points = (ratios.sum(axis=1)[:, None] * points - ratios @ points) / len(points)
    return points * np.where(points[0] > 0, -1, 1)


def _frame(count: int) -> Points:
    if count <= _FEW:
        return np.array([0.78 * _WIDTH, 0.66 * _HEIGHT])
    return np.array([_WIDTH, _HEIGHT * (1.0 if count <= _MANY else 1.5)])


def _without_empty_strips(points: Points) -> Points:
    """Narrow the wide empty strips, so that a far-off yard does not squeeze the rest."""
    spots = np.unique(points, axis=0)
    if len(spots) < 3:
        return points
    usual = np.median(np.sort(np.abs(spots[:, None] - spots).max(axis=2))[:, 1])
    axes = []
    for axis in points.T:
        values, ranks = np.unique(axis, return_inverse=True)
        gaps = np.diff(values, prepend=values[0]) / usual
        # Wider strips stay wider, if by less.
        axes.append(np.cumsum(np.minimum(gaps, 1) + 0.4 * np.log(gaps.clip(1)))[ranks])
    return np.column_stack(axes)


def _fitted(points: Points, frame: Points, room: Points) -> Points:
    """Scale to the frame, stretching one axis a little if that uses more of it."""
    extent = np.ptp(points, axis=0)
    if not extent.any():
        return np.tile(frame / 2, (len(points), 1))
    centred = (points - points.min(axis=0) - extent / 2) / extent.max()
    scale = (frame - room) / np.maximum(extent / extent.max(), 1e-9)
    fitted: Points = centred * np.minimum(scale, scale.min() * _MOST_STRETCH) + frame / 2
    return fitted


def _separated(points: Points, frame: Points, room: Points) -> Points:
    """Nudge apart the locations whose rooms overlap, each pair along the axis of less overlap."""
    random = np.random.default_rng(0)
    # A little noise gives locations on one spot a direction to part in.
    cells = points / room + random.uniform(-1e-4, 1e-4, points.shape)
    for nudge in range(1, _NUDGES):
        across, down = (np.abs(axis[:, None] - axis) < 0.99 for axis in cells.T)
        first, second = np.nonzero(np.triu(across & down, 1))
        if not len(first):
            break
        gaps = cells[first] - cells[second]
        is_lesser_overlap = np.abs(gaps) == np.abs(gaps).max(axis=1, keepdims=True)
        # Each goes a little over half the way, which settles a crowd far sooner.
        pushes = 0.6 * (np.sign(gaps) - gaps) * is_lesser_overlap
        shifts = np.zeros_like(cells)
        np.add.at(shifts, first, pushes)
        np.add.at(shifts, second, -pushes)
        if nudge % _NUDGES_A_SHAKE == 0:
            # A line jammed between the frame's edges parts only once some step out of it.
            shaken = random.choice(first, 1 + len(first) // 4)
            shifts[shaken] = random.uniform(-1, 1, (len(shaken), 2))
        cells = np.clip(cells + shifts.clip(-1, 1), 0.5, frame / room - 0.5)
    return cells * room


def _largest_room(points: Points, room: Points) -> Points:
    """Shrink the room if any still overlap, then widen and heighten it until some two touch."""
    gaps = np.abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
    room = room * float(np.clip((gaps / room).max(axis=1).min(initial=1), 0.5, 1))
    for axis, other in ((0, 1), (1, 0)):
        in_line = gaps[gaps[:, other] < 0.98 * room[other], axis]
        room[axis] = max(room[axis], in_line.min(initial=_MOST_ROOM[axis]))
    return room
