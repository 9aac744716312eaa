"""Random instances on a grid, and the benchmark suite made of them.

The suite takes its layouts, depot capacity and horizons from McKendall et al. (2005). Its
activities are random, so its costs cannot be compared with theirs.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from operator import or_

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.model import Activity, Instance, Location, fields
from dsap_rs.model.values import period_range, scalar, whole
from dsap_rs.model.wording import shown

# A crowded schedule may never reach its load, so the attempts are limited.
_ATTEMPTS_PER_WORKSPACE_PERIOD = 20
_PERIODS_TRIED = 20_000_000


@dataclass(frozen=True)
class _Recipe:
    name: str
    rows: str
    columns: int
    periods: int
    durations: tuple[int, int]
    load: float
    demands: tuple[int, int]
    capacity: int
    seed: int

    @property
    def workspaces(self) -> int:
        return self.rows.count("W") * self.columns

    @property
    def resources(self) -> int:
        """As many as the depots hold, so there is room even when all are idle."""
        return self.rows.count("D") * self.columns * self.capacity


_SUITE_FACTORS = product(
    [("WD", 3), ("WD", 6), ("DWWD", 5), ("DWWD", 8)],
    [10, 15, 20],
    [(3, 5), (2, 4)],
    [0.55, 0.8],
    [(1, 2), (2, 3)],
)
_SUITE = {
    f"s{number:02}": _Recipe(f"s{number:02}", *layout, periods, durations, load, demands, 3, number)
    for number, (layout, periods, durations, load, demands) in enumerate(_SUITE_FACTORS, 1)
}
_LARGE = {
    "l1": _Recipe("l1-72x50", "DWWD" * 2, 9, 50, (2, 4), 0.8, (2, 3), 3, 101),
    "l2": _Recipe("l2-160x80", "DWWD" * 2, 20, 80, (2, 4), 0.8, (2, 3), 3, 102),
    "l3": _Recipe("l3-320x200", "DWWD" * 4, 20, 200, (2, 4), 0.8, (2, 3), 3, 103),
}
_RECIPES = _SUITE | _LARGE | {recipe.name: recipe for recipe in _LARGE.values()}

SUITE_NAMES = tuple(_SUITE)
LARGE_NAMES = tuple(_LARGE)


def generate(
    *,
    rows: str = "DWWD",
    columns: int = 8,
    periods: int = 20,
    durations: tuple[int, int] = (2, 4),
    load: float = 0.8,
    demands: tuple[int, int] = (2, 3),
    capacity: int = 3,
    seed: int = 0,
    name: str = "generated",
) -> Instance:
    """Make a random instance with the classic rules. The same arguments give the same one.

    Args:
        rows: A letter for each row of the grid: W for workspaces, D for depots.
        columns: The locations in a row. Neighbours are one unit apart.
        periods: The horizon.
        durations: The fewest and the most periods that an activity takes.
        load: The share of all workspace-periods to fill, as far as the resources allow.
        demands: The fewest and the most resources that an activity needs.
        capacity: The resources that a depot holds. There are as many as fill all depots.
        seed: Chooses the activities.
        name: The instance's name.

    Raises:
        InputError: With every argument that is out of range.
    """
    recipe = _Recipe(
        name=name,
        rows=scalar(rows),
        columns=whole(columns),
        periods=whole(periods),
        durations=period_range(durations),
        load=scalar(load),
        demands=period_range(demands),
        capacity=whole(capacity),
        seed=whole(seed),
    )
    if problems := fields.complaints(recipe, _RULES) or [*_conflicts(recipe), *_excesses(recipe)]:
        raise InputError(*problems)
    return _build(recipe)


def suite_instance(name: str, base_seed: int = 0) -> Instance:
    """Make one of `SUITE_NAMES` or `LARGE_NAMES`.

    The reference costs hold for `base_seed` 0. Others give fresh instances of the same shape.
    """
    if name not in _RECIPES:
        raise InputError(f"unknown suite instance {shown(name)}; choose s01 to s96, l1, l2 or l3")
    if not _SEED.accepts(whole(base_seed)):
        raise InputError(_SEED.complaint("base_seed", base_seed))
    recipe = _RECIPES[name]
    return _build(replace(recipe, seed=recipe.seed + whole(base_seed)))


_SEED = fields.Rule(lambda seed: type(seed) is int and seed >= 0, "a whole number, not negative")
_BOUNDS = fields.Rule(fields.RANGE.accepts, "two whole numbers with 1 <= fewest <= most")
_RULES = {
    "rows": fields.Rule(
        lambda rows: isinstance(rows, str) and set(rows) == {"W", "D"},
        "the letters W (workspaces) and D (depots), each at least once, such as 'DWWD'",
    ),
    "columns": fields.COUNT,
    "periods": fields.PERIOD,
    "durations": _BOUNDS,
    "load": fields.Rule(
        lambda load: fields.NUMBER.accepts(load) and 0 < load <= 1, "above 0 and at most 1"
    ),
    "demands": _BOUNDS,
    "capacity": fields.COUNT,
    "seed": _SEED,
}


def _conflicts(recipe: _Recipe) -> Iterator[str]:
    if recipe.durations[1] > recipe.periods:
        yield (
            f"durations reach {recipe.durations[1]}, but periods is {recipe.periods}; "
            "shorten the durations or raise periods"
        )
    if recipe.demands[0] > recipe.resources:
        yield (
            f"demands start at {recipe.demands[0]}, but the depots hold only {recipe.resources} "
            "resources; lower the demands or raise the capacity"
        )


def _excesses(recipe: _Recipe) -> Iterator[str]:
    """By the expected number of activities. Each period counts as an interval."""
    locations = len(recipe.rows) * recipe.columns
    activities = int(2 * recipe.load * recipe.workspaces * recipe.periods / sum(recipe.durations))
    needed = activities * (recipe.demands[0] + min(recipe.demands[1], recipe.resources)) // 2
    yield from limits.LOCATIONS.problems(locations)
    yield from limits.ACTIVITIES.problems(activities)
    yield from limits.product_problems(
        locations, recipe.resources, activities, needed, recipe.periods
    )


def _build(recipe: _Recipe) -> Instance:
    resources = [f"R{number}" for number in range(1, recipe.resources + 1)]
    activities = [
        Activity(f"A{number}", start, end, [resources[index] for index in taken])
        for number, (start, end, taken) in enumerate(sorted(_random_work(recipe)), 1)
    ]
    locations = [
        *_cells(recipe, "W", "workspace", None),
        *_cells(recipe, "D", "depot", recipe.capacity),
    ]
    return Instance(locations, resources, activities, name=recipe.name, periods=recipe.periods)


def _cells(recipe: _Recipe, letter: str, kind: str, capacity: int | None) -> Iterator[Location]:
    ys = [y for y, row in enumerate(recipe.rows) if row == letter]
    for number, (y, x) in enumerate(product(ys, range(recipe.columns)), 1):
        yield Location(f"{letter}{number}", kind, x, y, capacity=capacity)


def _random_work(recipe: _Recipe) -> Iterator[tuple[int, int, list[int]]]:
    """The start, end and resource indices of each activity. The order of draws fixes the suite."""
    uniform = random.Random(recipe.seed).random

    def between(low: int, high: int) -> int:
        # Of all its methods, Python promises to keep only `random` the same in later versions.
        return low + int(uniform() * (high - low + 1))

    workspaces, everything = recipe.workspaces, (1 << recipe.resources) - 1
    vacant = [workspaces] * (recipe.periods + 1)
    busy_bits = [0] * (recipe.periods + 1)
    filled, wanted = 0, recipe.load * workspaces * recipe.periods
    attempts = _ATTEMPTS_PER_WORKSPACE_PERIOD * workspaces * recipe.periods
    for _ in range(min(attempts, 2 * _PERIODS_TRIED // sum(recipe.durations))):
        if filled >= wanted:
            return
        duration = between(*recipe.durations)
        start = between(1, recipe.periods - duration + 1)
        demand = between(*recipe.demands)
        stop = start + duration
        free = left = everything ^ reduce(or_, busy_bits[start:stop])
        if 0 in vacant[start:stop] or free.bit_count() < demand:
            continue
        taken = []
        for _ in range(demand):
            taken.append(_nth_set_bit(left, between(0, left.bit_count() - 1)))
            left ^= 1 << taken[-1]
        for period in range(start, stop):
            vacant[period] -= 1
            busy_bits[period] |= free ^ left
        filled += duration
        yield start, stop - 1, sorted(taken)


def _nth_set_bit(bits: int, n: int) -> int:
    """The position of the set bit that has `n` others below it."""
    at_or_above = bits.bit_count() - n
    low, high = 0, bits.bit_length()
    while high - low > 1:
        middle = (low + high) // 2
        if (bits >> middle).bit_count() >= at_or_above:
            low = middle
        else:
            high = middle
    return low
