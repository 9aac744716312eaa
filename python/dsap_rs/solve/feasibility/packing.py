"""Both halves of feasibility as one problem: units that need room in places over time.

For depots, a *group* is a resource and its units are the idle ones. For workspaces, a group is
an activity: one unit of size 1, in places that hold 1. Neither half constrains the other.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from dsap_rs.solve.compile.arrays import Integers, table
from dsap_rs.solve.compile.compiled import Compiled

Kind = Literal["workspace", "depot"]
# By group, the place of each of its units in one period.
Stock = Mapping[int, tuple[int, ...]]

UNPINNED = -1


@dataclass(frozen=True, eq=False)
class Packing:
    """
    Attributes:
        sizes: Of one unit, by group.
        allowed: By group and place.
        capacity: By place and period.
        legs: Rows of group, start, stop and pin: the place where the unit already stands before
            period 0, or `UNPINNED`. Within a group, any unit may be the one that stops.
        may_move: Whether a unit may change place before it stops.
    """

    sizes: Integers
    allowed: NDArray[np.bool_]
    capacity: Integers
    legs: Integers
    may_move: bool = False

    @property
    def periods(self) -> int:
        return int(self.capacity.shape[1])

    @property
    def groups(self) -> list[int]:
        """Those that have legs."""
        return sorted(set(self.legs[:, 0].tolist()))

    def of(self, groups: Iterable[int]) -> Self:
        """With only these groups."""
        return replace(self, legs=self.legs[np.isin(self.legs[:, 0], list(groups))])

    def window(self, start: int, stop: int, before: Stock | None = None) -> Self:
        """These periods alone. Units stand as in `before`, or else wherever suits them."""
        legs = self.legs[(self.legs[:, 1] < stop) & (self.legs[:, 2] >= start)]
        earlier = np.flatnonzero(legs[:, 1] < start)
        if before is None:
            legs[earlier, 3] = UNPINNED
        else:
            places = {group: iter(units) for group, units in before.items()}
            legs[earlier, 3] = [next(places[group]) for group in legs[earlier, 0].tolist()]
        legs[:, 1:3] = legs[:, 1:3].clip(start, stop) - start
        return replace(self, capacity=self.capacity[:, start:stop], legs=legs)


class Traffic:
    """A packing's legs by the period in which they start and stop.

    Attributes:
        standing: By group, the pinned legs and their places. They are not among `starting`.
        starting, stopping: Legs, by period and then group.
    """

    def __init__(self, packing: Packing) -> None:
        self.standing: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self.starting: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        self.stopping: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        for leg, (group, start, stop, pin) in enumerate(packing.legs.tolist()):
            if pin == UNPINNED:
                self.starting[start].setdefault(group, []).append(leg)
            else:
                self.standing[group][leg] = pin
            self.stopping[stop].setdefault(group, []).append(leg)

    def first_stock(self) -> Stock:
        """The stock before period 0."""
        return {group: tuple(legs.values()) for group, legs in self.standing.items()}

    def changes(self, period: int) -> list[tuple[int, list[int], list[int]]]:
        """Each group that has legs starting or stopping, with those legs."""
        starting, stopping = self.starting[period], self.stopping[period]
        return [(g, starting.get(g, []), stopping.get(g, [])) for g in starting | stopping]


def units_in(stock: Stock, place: int) -> Counter[int]:
    """How many units of each group are in a place."""
    return Counter(group for group, units in stock.items() for at in units if at == place)


def packing_of(compiled: Compiled, kind: Kind) -> Packing:
    """The half of the problem that concerns locations of this kind, which it numbers from 0."""
    return _workspace_packing(compiled) if kind == "workspace" else _depot_packing(compiled)


def _workspace_packing(compiled: Compiled) -> Packing:
    arrays = compiled.arrays
    count = len(arrays.activities)
    # Closures and the frozen past are in the activities' domains.
    return Packing(
        sizes=np.ones(count, dtype=np.int64),
        allowed=arrays.domains[arrays.activities[:, 2], : arrays.workspaces],
        capacity=np.broadcast_to(np.int64(1), (arrays.workspaces, len(compiled.timeline))),
        legs=table(
            np.column_stack([np.arange(count), arrays.activities[:, :2], np.full(count, UNPINNED)]),
            4,
        ),
    )


def _depot_packing(compiled: Compiled) -> Packing:
    arrays, resources = compiled.arrays, compiled.instance.resources
    depots = {depot.name: number for number, depot in enumerate(compiled.depots)}
    allowed = np.ones((len(resources), len(depots)), dtype=bool)
    for row, resource in zip(allowed, resources, strict=True):
        if resource.depots is not None:
            row[:] = False
            row[[depots[name] for name in resource.depots]] = True
    pins = np.full(len(arrays.legs), UNPINNED)
    if not arrays.idle_moves:
        for leg, unit in compiled.legs.first_legs.items():
            pins[leg] = depots.get(compiled.past.last_place(unit) or "", UNPINNED)
    legs = np.column_stack([arrays.legs[:, [0, 3, 4]], pins])
    return Packing(arrays.resources[:, 0], allowed, arrays.capacity, legs, arrays.idle_moves)
