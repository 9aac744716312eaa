"""Fractional distances, costs and sizes as integers.

Each kind is multiplied by its least common denominator, which loses nothing. Where that would
pass the core's limits, distances and costs are rounded down, so that lower bounds stay true, and
sizes up, so that plans stay feasible.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dsap_rs._native import MAX_COST, MAX_DISTANCE, MAX_SIZE
from dsap_rs.errors import InputError
from dsap_rs.limits import LARGEST_NUMBER
from dsap_rs.model import Instance, Resource
from dsap_rs.search.rationals import (
    Floats,
    common_denominator,
    floor_log2,
    meant,
    short_denominator,
)
from dsap_rs.solve.compile.arrays import Integers

_TWO = Fraction(2)


@dataclass(frozen=True, eq=False)
class Costs:
    """Distances and tariffs, such that an integer cost is `scale` times the user's."""

    distances: Integers
    per_distance: Integers
    per_move: Integers
    change_penalty: int
    scale: Fraction
    exact: bool


@dataclass(frozen=True, eq=False)
class Sizes:
    """The resources' sizes and the depots' capacities."""

    sizes: Integers
    capacities: Integers
    exact: bool


def scale_costs(
    instance: Instance, order: Sequence[int], most_moves: int, change_penalty: float
) -> Costs:
    """Scale so that `most_moves` of the dearest move cannot overflow. `order` is the places'."""
    distances, denominator = _distances(instance, order)
    longest = Fraction(float(distances.max()))
    rates = [meant(r.cost_per_distance if longest else 0) for r in instance.resources]
    fees = [meant(r.cost_per_move) for r in instance.resources]
    top_rate = max(rates, default=0)
    dearest = longest * top_rate + max(fees, default=0) or Fraction(1)
    if most_moves * dearest > LARGEST_NUMBER:
        raise InputError(
            f"a plan could cost more than {LARGEST_NUMBER:g}; give distances or costs a larger unit"
        )
    # Once it outweighs all travel, a greater penalty would only take digits from the distances.
    penalty = min(meant(change_penalty), _TWO ** (floor_log2(most_moves * dearest) + 1))
    # Half the limit is kept back, since the core checks it in floating point.
    room = MAX_COST // 2 / (most_moves * (dearest + penalty))
    distance_room = MAX_DISTANCE / (longest or Fraction(1))

    rate_scale = Fraction(common_denominator(rates))
    distance_scale = Fraction(denominator or 1)
    scale = Fraction(
        math.lcm(int(distance_scale * rate_scale), common_denominator([*fees, penalty]))
    )
    exact = denominator is not None and distance_scale <= distance_room and scale <= room
    if exact:
        distances = np.rint(distances * float(distance_scale))
    else:
        if top_rate:
            # Rates take the bits that make them whole, but no more than half of all there are.
            rate_scale = min(rate_scale, _TWO ** (floor_log2(room * longest / top_rate) // 2))
        # Multiplying a float by a power of two is exact, so that rounding down is too.
        shift = floor_log2(min(distance_room, room / rate_scale))
        distances, distance_scale = np.floor(np.ldexp(distances, shift)), _TWO**shift
        scale = rate_scale * _TWO ** floor_log2(room / rate_scale)
    return Costs(
        distances.astype(np.int64),
        _integers([math.floor(rate * scale / distance_scale) for rate in rates]),
        _integers([math.floor(fee * scale) for fee in fees]),
        math.floor(penalty * scale),
        scale,
        exact,
    )


def scale_sizes(resources: Sequence[Resource], capacities: Sequence[float | None]) -> Sizes:
    """Scale so that all units together fit the core's 32 bits. None is room for all."""
    sizes = [meant(resource.size) for resource in resources]
    counts = _integers([resource.count for resource in resources])
    total = sum(size * resource.count for size, resource in zip(sizes, resources, strict=True))
    # A unit without size must still keep out of a closed depot, so it gets a sliver: all the
    # slivers together are less than the least real size.
    slivers = sum(resource.count for resource in resources if not resource.size)
    most = MAX_SIZE // (slivers + 1) - 1
    scale = Fraction(common_denominator(sizes), math.gcd(*(size.numerator for size in sizes)) or 1)
    exact = total * scale <= most
    if not exact:
        # Rounding up adds less than 1 to each unit.
        scale = (most - (int(counts.sum()) - slivers)) / Fraction(total)
    if scale <= 0:
        raise InputError("there are too many units; model those that travel together as one")
    scaled = _integers([math.ceil(size * scale) for size in sizes])
    everything = int(scaled @ counts)
    rooms = _integers(
        [
            everything if room is None or meant(room) >= total else math.floor(meant(room) * scale)
            for room in capacities
        ]
    )
    return Sizes(np.maximum(scaled * (slivers + 1), 1), rooms * (slivers + 1) + slivers, exact)


def _integers(values: Sequence[int]) -> Integers:
    return np.array(values, dtype=np.int64)


def _distances(instance: Instance, order: Sequence[int]) -> tuple[Floats, int | None]:
    """The matrix and its common denominator."""
    if instance.distances is not None:
        matrix = np.array(instance.distances, dtype=float)[np.ix_(order, order)]
        return matrix, short_denominator(matrix)
    places = [(meant(at.x or 0), meant(at.y or 0)) for at in instance.locations]
    # Measured from a point of the site, map coordinates lose no digits to their magnitude.
    x0, y0 = places[0]
    points = np.array([(x - x0, y - y0) for x, y in places], dtype=float)[list(order)]
    dx, dy = (np.abs(axis[:, None] - axis) for axis in points.T)
    if instance.metric == "manhattan":
        # Differences of floats are noisy, but the coordinates are as the user wrote them.
        return dx + dy, short_denominator(points)
    matrix = np.hypot(dx, dy)
    return matrix, short_denominator(matrix)
