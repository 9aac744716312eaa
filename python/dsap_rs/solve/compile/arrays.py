"""The problem as integer arrays, which the Rust core and the exact model both read.

A *stay* needs a place for a span of time: an activity, or a unit that is idle. Every rule of an
instance becomes one of four kinds of data about stays:

| Kind                    | Here                                                        |
|-------------------------|-------------------------------------------------------------|
| limit                   | `Limits`, and `Arrays.exclusive` for the usual one          |
| cost or ban on one stay | `Prices.places` and `.idle`, `Arrays.domains`, `.earlier`   |
| cost on two stays       | `Legs`, priced by `Prices.move`                             |
| limit on two stays      | `Conflicts`, `MoveLimits`                                   |

`Pins` are bans too, but on whichever stays one named unit has.

Places are numbered workspaces first, then those of kind `both`, then depots and gates, and last
*anywhere*, which is at no distance from any. A gate is in no domain. Periods are those of the
`Timeline`, and a span leaves out its `stop`. A table is a dataclass with an array
for each column.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsap_rs._native import Solution

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Activities:
    """In order of start.

    Attributes:
        domain: The row of `Arrays.domains` with the places that it may use.
        place_costs: The row of `Prices.places` that it pays.
    """

    start: Integers
    stop: Integers
    domain: Integers
    place_costs: Integers

    def __len__(self) -> int:
        return len(self.start)


@dataclass(frozen=True, eq=False)
class Legs:
    """One unit's way from one anchor to the next, by resource and then by start.

    An *anchor* is an activity, or `len(activities) + p` for the fixed place `p`. The unit is idle
    from `start` to `stop`, which may be equal. Any leg of a pool may take over another's *end*,
    its `target` and `stop`, if it starts in time. An instance's flow is a leg that is never idle,
    of a resource of its own.

    Attributes:
        domain: The row of `Arrays.domains` with the places in which it may be stored.
        may_wait: Whether it may also begin its idle time at its source, if that is a place of
            kind `workspace`. Once it has left, it may not return.
        successor: The leg by which the unit that takes this one's end leaves the activity. Only
            for resources with pins, and otherwise -1, as it is for an end off site.
    """

    resource: Integers
    source: Integers
    target: Integers
    start: Integers
    stop: Integers
    domain: Integers
    may_wait: Flags
    successor: Integers

    def __len__(self) -> int:
        return len(self.start)


@dataclass(frozen=True, eq=False)
class Demands:
    """What activities and the units at work with them add to their places. By activity.

    Attributes:
        amounts: By row and measure. An activity's rows do not overlap.
    """

    activity: Integers
    start: Integers
    stop: Integers
    amounts: Integers


@dataclass(frozen=True, eq=False)
class Limits:
    """In each period, the amounts of a `measure` in a group of `places` total at most `ceiling`.

    Attributes:
        places: By limit and place.
        ceiling: By limit and period.
    """

    measure: Integers
    places: Flags
    ceiling: Integers


@dataclass(frozen=True, eq=False)
class Conflicts:
    """No period has any of `measure` in `place` and any of `other_measure` in `other_place`.

    The two must belong to different stays. An activity and the units that serve it are one stay.
    """

    measure: Integers
    place: Integers
    other_measure: Integers
    other_place: Integers


@dataclass(frozen=True, eq=False)
class MoveLimits:
    """In each block of periods, at most `ceiling` units move from or to a group of `places`.

    A move counts once, in the period of its arrival. Nothing moves from or to *anywhere*.

    Attributes:
        places: By limit and place.
        block: By limit and period, with one more period for arrivals after the horizon.
        ceiling: By limit and the number of a block.
    """

    places: Flags
    block: Integers
    ceiling: Integers


@dataclass(frozen=True, eq=False)
class Pins:
    """The unit that makes `leg` is in `place` from `start` until `stop`, idle or in use.

    Its path is that leg, the end that it takes, the `Legs.successor` of that end, and so on.
    """

    leg: Integers
    place: Integers
    start: Integers
    stop: Integers


@dataclass(frozen=True, eq=False)
class Prices:
    """All costs: as integers for the searches, or as floats in the user's units.

    Attributes:
        distances: From place to place, without *anywhere*.
        per_distance, per_move: By resource.
        places: By row and workspace, what an activity pays to be there. Row 0 is all zeros.
        rents: By row and place, what an idle unit pays for one of the instance's periods.
        rent_row: By resource.
        elapsed: The instance's periods before each of the timeline's, and before its end.
    """

    distances: NDArray[Any]
    per_distance: NDArray[Any]
    per_move: NDArray[Any]
    places: NDArray[Any]
    rents: NDArray[Any]
    rent_row: Integers
    elapsed: Integers

    def idle(self, resource: Any, place: Any, start: Any, stop: Any) -> Any:
        """What one unit pays to be idle in a place. Takes numbers, or arrays that broadcast."""
        duration = self.elapsed[stop] - self.elapsed[start]
        return self.rents[self.rent_row[resource], place] * duration

    def move(self, resource: Any, source: Any, target: Any) -> Any:
        """What one unit pays to go from place to place. Takes numbers, or arrays that broadcast."""
        last = len(self.distances) - 1
        moves = (source != target) & (source <= last) & (target <= last)
        distance = self.distances[np.minimum(source, last), np.minimum(target, last)]
        return moves * (self.per_distance[resource] * distance + self.per_move[resource])


@dataclass(frozen=True, eq=False)
class Arrays:
    """A whole problem.

    Attributes:
        workspaces: Activities may use the places below this number.
        first_depot: Idle units may be stored in the places from this number on.
        exclusive: By workspace, whether it holds one activity at a time.
        domains: Sets of allowed places, one in each row.
        units: By resource, how many there are.
        first_flow: The resources from this number on are the instance's flows.
        idle_amounts: By resource and measure, what one idle unit adds to its place. A *measure*
            is something that limits and conflicts count, such as size.
        idle_moves: Whether a leg may change place while it is idle.
        earlier: A solution to stay near. Each leg that it routes pays `change_penalty` unless it
            keeps that route and target. The activities' penalties are in `prices.places`.
    """

    periods: int
    workspaces: int
    first_depot: int
    exclusive: Flags
    domains: Flags
    activities: Activities
    units: Integers
    first_flow: int
    legs: Legs
    prices: Prices
    idle_amounts: Integers
    demands: Demands
    limits: Limits
    conflicts: Conflicts
    move_limits: MoveLimits
    pins: Pins
    idle_moves: bool
    earlier: Solution | None = None
    change_penalty: int = 0

    @property
    def anywhere(self) -> int:
        """Where units come from and go to when nobody pays for the way."""
        return len(self.prices.distances)


def integers(values: object) -> Integers:
    """An array of the type that the core takes, even if it is empty."""
    return np.array(values, dtype=np.int64)


def columns(rows: object, count: int) -> list[Integers]:
    """The `count` columns of some rows, even if there are no rows."""
    return list(np.ascontiguousarray(integers(rows).reshape(-1, count).T))


def totals_by_period(
    starts: Integers, stops: Integers, amounts: Integers | int, periods: int
) -> Integers:
    """For each period, the sum of the amounts whose spans cover it."""
    changes = np.zeros(periods + 1, dtype=np.int64)
    np.add.at(changes, starts, amounts)
    np.subtract.at(changes, stops, amounts)
    return changes.cumsum()[:-1]
