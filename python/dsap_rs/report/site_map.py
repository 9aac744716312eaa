"""Where to draw each location: to scale on its floor, or else in a diagram of the distances."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dsap_rs.model import Instance, Location
from dsap_rs.report.page import amount

Points = NDArray[np.float64]
Outline = Sequence[tuple[float, float]]

# More heights than this are the lie of the land, and not floors.
_MOST_HEIGHTS = 12
# A place of unknown size is this much wider than deep, which suits its name, and takes this share
# of the way to its neighbour, which leaves room for arrows.
_ASPECT, _SHARE = 1.4, 0.8

# A diagram's frame. Few locations get a smaller one, and many get a taller one.
_WIDTH, _HEIGHT = 960, 490
_FEW, _MANY = 8, 200
# The room that a few lines of text would like, and the most that they can use.
_ROOM = np.array([124.0, 80.0])
_MOST_ROOM = np.array([170.0, 116.0])
_MOST_STRETCH = 1.8
_NUDGES, _NUDGES_A_SHAKE = 500, 30
_MAJORISATION_ROUNDS = 60


@dataclass(frozen=True)
class Floor:
    """One plan of the site. Its `z` is that of most of its locations."""

    name: str
    level: str | None
    z: float


@dataclass(frozen=True)
class Shape:
    """A location on the floor of that index. Unless it is `measured`, its size is made up."""

    floor: int
    x: float
    y: float
    outline: Outline
    measured: bool


@dataclass(frozen=True)
class SiteMap:
    """The floors from the lowest up, and a shape for each location. y runs up."""

    floors: list[Floor]
    shapes: list[Shape]
    to_scale: bool


def site_map(instance: Instance) -> SiteMap:
    """Lay out the locations by their coordinates, or by their distances if any lacks them."""
    places = instance.locations
    floors = _floors(places)
    to_scale = all(at.x is not None and at.y is not None for at in places)
    # The points if it is to scale, else the distances.
    known = np.array([(at.x, at.y) for at in places] if to_scale else instance.distances, float)
    shapes: dict[int, Shape] = {}
    for number, (_, members) in enumerate(floors):
        if to_scale:
            reach = float(np.ptp(known, axis=0).max())
            drawn = _to_scale([places[index] for index in members], number, reach)
        else:
            drawn = _diagram(known[np.ix_(members, members)], number)
        shapes.update(zip(members, drawn, strict=True))
    return SiteMap([floor for floor, _ in floors], [shapes[at] for at in sorted(shapes)], to_scale)


def _floors(places: Sequence[Location]) -> list[tuple[Floor, list[int]]]:
    """Each floor with the indexes of its locations. One without a level goes by its height."""
    levels: defaultdict[float, set[str]] = defaultdict(set)
    for at in places:
        if at.level is not None:
            levels[at.z].add(at.level)
    is_terrain = len({at.z for at in places if at.level is None}) > _MOST_HEIGHTS
    members: defaultdict[str | float, list[int]] = defaultdict(list)
    for index, at in enumerate(places):
        if at.level is not None:
            members[at.level].append(index)
        elif len(levels[at.z]) == 1:
            members[min(levels[at.z])].append(index)
        else:
            members[0 if is_terrain else at.z].append(index)
    floors = []
    for key, indexes in members.items():
        [(z, _)] = Counter(places[index].z for index in indexes).most_common(1)
        if isinstance(key, str):
            floor = Floor(f"Level {key}" if key.lstrip("-").isdigit() else key, key, z)
        else:
            floor = Floor(f"Height {amount(z)}" if len(members) > 1 else "", None, z)
        floors.append((floor, indexes))
    return sorted(floors, key=lambda pair: pair[0].z)


def _to_scale(places: Sequence[Location], floor: int, reach: float) -> list[Shape]:
    """`reach` is the longer side of the whole site."""
    points = np.array([(at.x, at.y) for at in places], dtype=float)
    halves = np.array([(at.width or 0, at.depth or 0) for at in places], dtype=float) / 2
    # A neighbour of known size is as near as one of unknown size twice as far from its edge.
    apart = np.abs(points[:, None] - points)
    apart = np.where(halves.any(axis=1)[:, None], 2 * (apart - halves), apart)
    gaps = (apart / (_ASPECT, 1)).max(axis=2)
    nearest = np.where(gaps > 0, gaps, np.inf).min(axis=1)
    usual = min(float(np.median(nearest)), (reach or 2 * float(halves.max()) or 3) / 3)
    unsized: defaultdict[tuple[float, float], list[int]] = defaultdict(list)
    for index, (x, y) in enumerate(points.tolist()):
        if not (places[index].outline or places[index].width or places[index].depth):
            unsized[x, y].append(index)
    shapes = []
    for index, (at, (x, y)) in enumerate(zip(places, points.tolist(), strict=True)):
        depth = _SHARE * min(float(nearest[index]), usual)
        if index in (sharing := unsized[x, y]):
            # Places on one spot divide its rectangle, so that none hides another.
            columns = math.isqrt(len(sharing))
            rows = math.ceil(len(sharing) / columns)
            row, column = divmod(sharing.index(index), columns)
            width, depth = _ASPECT * depth / columns, depth / rows
            middle = x + (column - (columns - 1) / 2) * width, y - (row - (rows - 1) / 2) * depth
            shapes.append(Shape(floor, x, y, _rectangle(*middle, width, depth), False))
        else:
            outline = at.outline or _rectangle(x, y, at.width or depth, at.depth or depth)
            shapes.append(Shape(floor, x, y, outline, True))
    return shapes


def _rectangle(x: float, y: float, width: float, depth: float) -> Outline:
    corners = (-1, -1), (1, -1), (1, 1), (-1, 1)
    return [(x + across * width / 2, y + up * depth / 2) for across, up in corners]


def _diagram(distances: Points, floor: int) -> list[Shape]:
    """Near places are drawn near each other, and every name has room."""
    frame = _frame(len(distances))
    # Rooms can be separated only while they cover well under the whole frame.
    room = _ROOM * min(1, math.sqrt(0.45 * frame.prod() / len(distances) / _ROOM.prod()))
    points = _fitted(_without_empty_strips(embed(distances)), frame, room)
    points = _separated(points, frame, room)
    width, depth = (_SHARE * _largest_room(points, room)).tolist()
    return [Shape(floor, x, -y, _rectangle(x, -y, width, depth), False) for x, y in points.tolist()]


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
