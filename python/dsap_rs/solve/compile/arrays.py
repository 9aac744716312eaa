"""The problem as integer arrays: what the Rust core and the exact models read.

Places are numbered workspaces first, then depots, then one more, *anywhere*, which is at no
distance from any. Periods are those of the `Timeline`, and a span `start, stop` leaves out `stop`.

A *leg* takes one unit from one anchor to the next, and needs depot room during its span, which
may be empty. An *anchor* is an activity, or `len(activities) + p` for the fixed place `p`. Any
leg of a pool may take over another's end (`to` and `stop`), if it starts in time.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Arrays:
    """
    Attributes:
        workspaces: How many places are workspaces.
        distances: From place to place.
        capacity: By depot and period; 0 while it is closed.
        domains: Sets of allowed places, one in each row.
        activities: Rows of start, stop and domain, in order of start.
        resources: Rows of size, cost per distance, cost per move and units.
        legs: Rows of resource, from, to, start, stop and domain, by resource and then start.
        idle_moves: Whether a leg may change depot.
    """

    workspaces: int
    distances: Integers
    capacity: Integers
    domains: NDArray[np.bool_]
    activities: Integers
    resources: Integers
    legs: Integers
    idle_moves: bool


def table(rows: object, columns: int) -> Integers:
    """Rows as an array that has its columns even if it has no rows."""
    return np.array(rows, dtype=np.int64).reshape(-1, columns)


def totals_by_period(
    starts: Integers, stops: Integers, amounts: Integers | int, periods: int
) -> Integers:
    """For each period, the sum of the amounts whose spans cover it."""
    changes = np.zeros(periods + 1, dtype=np.int64)
    np.add.at(changes, starts, amounts)
    np.subtract.at(changes, stops, amounts)
    return changes.cumsum()[:-1]
