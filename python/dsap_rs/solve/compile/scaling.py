"""Fractional distances, costs and amounts as integers.

Each kind is multiplied by its least common denominator, which loses nothing. Where that would
pass the core's limits, distances and costs are rounded down, so that lower bounds stay true, and
amounts up, so that plans stay feasible.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from operator import sub

import numpy as np

from dsap_rs._native import MAX_COST, MAX_DISTANCE, MAX_SIZE
from dsap_rs.errors import InputError
from dsap_rs.limits import LARGEST_NUMBER
from dsap_rs.model import Instance
from dsap_rs.search.rationals import common_denominator, floor_log2, meant
from dsap_rs.solve.compile.arrays import Floats, Integers, Prices, integers

_TWO = Fraction(2)
_LARGEST_DENOMINATOR = 10**9


@dataclass(frozen=True, eq=False)
class Costs:
    """Integer prices, which are `scale` times the user's, and less if not `is_exact`."""

    prices: Prices
    change_penalty: int
    scale: Fraction
    is_exact: bool


def scale_costs(
    user: Prices, denominator: int | None, most_terms: int, change_penalty: float
) -> Costs:
    """Scale so that no sum of `most_terms` costs, each with a change penalty, can overflow.

    Args:
        denominator: That of all the distances, if they have a short one.
    """
    longest = Fraction(float(user.distances.max()))
    rates, rate_of = _distinct(user.per_distance * bool(longest))
    fees, fee_of = _distinct(user.per_move)
    place_costs, place_cost_of = _distinct(user.places)
    rents, rent_of = _distinct(user.rents)
    top_rate = max(rates, default=0)
    dearest_move = longest * top_rate + max(fees, default=0)
    dearest = max(
        [dearest_move, *place_costs, rents[-1] * max(int(user.elapsed[-1]), 1)]
    ) or Fraction(1)
    if most_terms * dearest > LARGEST_NUMBER:
        raise InputError(
            f"a plan could cost more than {LARGEST_NUMBER:g}; give distances or costs a larger unit"
        )
    # Once it outweighs all other costs, a greater penalty would only take digits from them.
    penalty = min(meant(change_penalty), _TWO ** (floor_log2(most_terms * dearest) + 1))
    # Half the limit is kept back, since the core checks it in floating point.
    room = MAX_COST // 2 / (most_terms * (dearest + penalty))
    distance_room = MAX_DISTANCE / (longest or Fraction(1))

    rate_scale = Fraction(common_denominator(rates))
    distance_scale = Fraction(denominator or 1)
    sums = common_denominator([*fees, *place_costs, *rents, penalty])
    scale = Fraction(math.lcm(int(distance_scale * rate_scale), sums))
    is_exact = denominator is not None and distance_scale <= distance_room and scale <= room
    if is_exact:
        distances = np.rint(user.distances * float(distance_scale))
    else:
        if top_rate:
            # Rates take the bits that make them whole, but no more than half of all there are.
            rate_scale = min(rate_scale, _TWO ** (floor_log2(room * longest / top_rate) // 2))
        # Multiplying a float by a power of two is exact, so that rounding down is too.
        shift = floor_log2(min(distance_room, room / rate_scale))
        distances, distance_scale = np.floor(np.ldexp(user.distances, shift)), _TWO**shift
        scale = rate_scale * _TWO ** floor_log2(room / rate_scale)

    def scaled(values: list[Fraction], factor: Fraction) -> Integers:
        return integers([math.floor(value * factor) for value in values])

    prices = replace(
        user,
        distances=distances.astype(np.int64),
        per_distance=scaled(rates, scale / distance_scale)[rate_of],
        per_move=scaled(fees, scale)[fee_of],
        places=scaled(place_costs, scale)[place_cost_of],
        rents=scaled(rents, scale)[rent_of],
    )
    return Costs(prices, math.floor(penalty * scale), scale, is_exact)


def _distinct(table: Floats) -> tuple[list[Fraction], Integers]:
    """A table's values as the user wrote them, each once, and the table as indices of those."""
    values, indices = np.unique(table, return_inverse=True)
    return [meant(value) for value in values.tolist()], indices.reshape(table.shape)


class Amounts:
    """One measure's amounts, scaled so that all of them together fit the core's 32 bits.

    Attributes:
        total: That of all units and activities, and so a ceiling that never binds.
    """

    def __init__(self, units: Sequence[tuple[float, int]], activities: Sequence[float]) -> None:
        """`units` has each resource's amount for one unit, and its count."""
        counts = Counter(activities)
        for amount, count in units:
            counts[amount] += count
        values = {amount: meant(amount) for amount in counts if amount}
        self._sum = sum(value * counts[amount] for amount, value in values.items())
        divisor = math.gcd(*(value.numerator for value in values.values())) or 1
        self._scale = Fraction(common_denominator(list(values.values())), divisor)
        self.is_exact = self._sum * self._scale <= MAX_SIZE
        if not self.is_exact:
            # Rounding up adds less than 1 to each.
            self._scale = (MAX_SIZE - counts.total()) / Fraction(self._sum)
        scaled = {amount: math.ceil(values.get(amount, 0) * self._scale) for amount in counts}
        self.of_units = integers([scaled[amount] for amount, _ in units])
        self.of_activities = integers([scaled[amount] for amount in activities])
        self.total = sum(scaled[amount] * count for amount, count in counts.items())

    def ceiling(self, most: float) -> int:
        """A limit on these amounts."""
        return self.total if meant(most) >= self._sum else math.floor(meant(most) * self._scale)


def distance_matrix(instance: Instance, order: Sequence[int]) -> tuple[Floats, int | None]:
    """The distances among the locations in `order`, and their denominator if it is short."""
    if instance.distances is not None:
        matrix = np.array(instance.distances, dtype=float)[np.ix_(order, order)]
        return matrix, _short_denominator(matrix)
    points = _points(instance)[list(order)]
    offsets = (np.abs(axis[:, None] - axis) for axis in points.T)
    if instance.metric == "manhattan":
        # Differences of floats are noisy, but the coordinates are as the user wrote them.
        return reduce(np.add, offsets), _short_denominator(points)
    matrix = reduce(np.hypot, offsets)
    return matrix, _short_denominator(matrix)


def clearance_matrix(instance: Instance) -> Floats:
    """The distances that separations use: straight lines, or else the shorter way."""
    if any(None in (at.x, at.y) for at in instance.locations):
        matrix = np.array(instance.distances, dtype=float)
        return np.asarray(np.minimum(matrix, matrix.T))
    return np.asarray(reduce(np.hypot, (axis[:, None] - axis for axis in _points(instance).T)))


def _points(instance: Instance) -> Floats:
    """Measured from a point of the site, so that map coordinates lose no digits."""
    points = [[meant(value or 0) for value in (at.x, at.y, at.z)] for at in instance.locations]
    return np.array([list(map(sub, point, points[0])) for point in points], dtype=float)


def _short_denominator(values: Floats) -> int | None:
    """`common_denominator` of a large array, if it has at most nine digits."""
    common = 1
    while (rest := values[np.rint(values * common) / common != values]).size:
        needed = Fraction(float(rest[0])).limit_denominator(_LARGEST_DENOMINATOR).denominator
        if common % needed == 0 or (common := math.lcm(common, needed)) > _LARGEST_DENOMINATOR:
            return None
    return common
