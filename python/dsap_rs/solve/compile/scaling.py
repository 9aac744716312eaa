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
from numpy.typing import NDArray

from dsap_rs._native import MAX_COST, MAX_DISTANCE, MAX_SIZE
from dsap_rs.errors import InputError
from dsap_rs.model import Instance, Resource
from dsap_rs.solve.compile.arrays import Integers

_Floats = NDArray[np.float64]

# Past these, the scales themselves would overflow a float.
_LEAST_MAGNITUDE, _GREATEST_MAGNITUDE = 1e-100, 1e100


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
    rates = np.array([r.cost_per_distance for r in instance.resources], dtype=float)
    fees = np.array([change_penalty, *(r.cost_per_move for r in instance.resources)], dtype=float)
    longest, top_rate = float(distances.max(initial=0)), float(rates.max(initial=0))
    if not max(longest, top_rate, fees.max()) <= _GREATEST_MAGNITUDE:
        raise InputError(f"a distance or cost is above {_GREATEST_MAGNITUDE:g}; use a larger unit")
    dearest = max(longest * top_rate + 2 * float(fees.max()), _LEAST_MAGNITUDE)
    # Half the limit is kept back for the rounding in these very sums.
    room = Fraction(MAX_COST / 2 / most_moves / dearest)
    distance_room = Fraction(MAX_DISTANCE / max(longest, _LEAST_MAGNITUDE))
    rate_room = Fraction(MAX_COST / max(top_rate, _LEAST_MAGNITUDE))
    rate_denominator, fee_denominator = _denominator(rates), _denominator(fees)
    if denominator and rate_denominator and fee_denominator:
        scale = Fraction(math.lcm(denominator * rate_denominator, fee_denominator))
        if denominator <= distance_room and scale <= min(room, rate_room * denominator):
            return _costs(distances, rates, fees, Fraction(denominator), scale, exact=True)
    distance_scale = _power_of_two(distance_room)
    if rate_denominator and rate_denominator * top_rate <= MAX_DISTANCE:
        distance_scale = min(distance_scale, _power_of_two(room / rate_denominator))
        spare = _power_of_two(min(room / distance_scale, rate_room) / rate_denominator)
        scale = distance_scale * rate_denominator * spare
    else:
        # Distances and rates share the bits that there are.
        scale = _power_of_two(min(room, rate_room * distance_scale))
        if longest and top_rate:
            fair_share = Fraction(math.sqrt(float(scale) * top_rate / longest))
            distance_scale = min(distance_scale, _power_of_two(fair_share))
    return _costs(distances, rates, fees, distance_scale, scale, exact=False)


def scale_sizes(resources: Sequence[Resource], capacities: Sequence[float | None]) -> Sizes:
    """Scale so that all units together fit the core's 32 bits. None is room for all."""
    sizes = np.array([resource.size for resource in resources], dtype=float)
    counts = np.array([resource.count for resource in resources], dtype=np.int64)
    # A unit without size must still keep out of a closed depot, so it gets a sliver: all the
    # slivers together are less than the least real size.
    slivers = int(counts[sizes == 0].sum())
    most = MAX_SIZE // (slivers + 1) - int(counts.sum())
    total = float(sizes @ counts)
    if most < 1 or not total <= _GREATEST_MAGNITUDE:
        raise InputError(
            "the resources are too many or too large; use fewer units or smaller sizes"
        )
    denominator = _denominator(sizes)
    exact = denominator is not None and total * denominator <= most
    scale = float(denominator or 1) if exact else most / max(total, _LEAST_MAGNITUDE)
    scaled = (np.rint if exact else np.ceil)(sizes * scale).astype(np.int64)
    everything = int(scaled @ counts)

    def room(capacity: float | None) -> int:
        if capacity is None or capacity >= total:
            return everything
        # The hair's breadth undoes the float error in products such as 0.29 * 100.
        return math.floor(capacity * scale * (1 + 4e-16))

    rooms = np.array([room(capacity) for capacity in capacities], dtype=np.int64)
    return Sizes(np.maximum(scaled * (slivers + 1), 1), rooms * (slivers + 1) + slivers, exact)


def _costs(
    distances: _Floats,
    rates: _Floats,
    fees: _Floats,
    distance_scale: Fraction,
    scale: Fraction,
    *,
    exact: bool,
) -> Costs:
    def scaled(values: _Floats, factor: Fraction) -> Integers:
        integers: Integers = (np.rint if exact else np.floor)(values * float(factor)).astype(
            np.int64
        )
        return integers

    penalty, per_move = np.split(scaled(fees, scale), [1])
    per_distance = scaled(rates, scale / distance_scale)
    return Costs(
        scaled(distances, distance_scale), per_distance, per_move, int(penalty[0]), scale, exact
    )


def _distances(instance: Instance, order: Sequence[int]) -> tuple[_Floats, int | None]:
    """The matrix and its common denominator."""
    if instance.distances is not None:
        matrix = np.array(instance.distances, dtype=float)[np.ix_(order, order)]
        return matrix, _denominator(matrix)
    points = np.array([(at.x, at.y) for at in instance.locations], dtype=float)
    points = points.reshape(-1, 2)[list(order)]
    with np.errstate(over="ignore"):
        dx, dy = (np.abs(axis[:, None] - axis) for axis in points.T)
        if instance.metric == "manhattan":
            # Differences of floats are noisy, but the coordinates are as the user wrote them.
            return dx + dy, _denominator(points)
        matrix = np.hypot(dx, dy)
    return matrix, _denominator(matrix)


def _denominator(values: _Floats) -> int | None:
    """The least number that makes all values whole, if there is one of at most nine digits."""
    common = 1
    while (rest := values[np.rint(values * common) / common != values]).size:
        needed = Fraction(float(rest[0])).limit_denominator(10**9).denominator
        if common % needed == 0 or (common := math.lcm(common, needed)) > 10**9:
            return None
    return common


def _power_of_two(at_most: Fraction) -> Fraction:
    """Multiplying a float by it is exact, so that rounding down is too."""
    return Fraction(2) ** (math.frexp(at_most)[1] - 1)
