"""The part of the integer program that says where everything stands, and the limits on that.

The search for a feasible plan uses it alone, and `model.py` adds the moves. It reads only `Arrays`,
with a method for each kind of rule.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dsap_rs._native import MAX_SIZE
from dsap_rs.milp.program import Program
from dsap_rs.solve.compile.arrays import Arrays, Integers, Limits
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.pools import Handover, may_move_idle

# The sides of a conflict that a stay is on. They add up.
_ONE, _OTHER, _BOTH = 1, 2, 3


class Labels:
    """Parts of names that any solver accepts. They count from 1 in the instance's own order."""

    def __init__(self, compiled: Compiled) -> None:
        instance = compiled.instance
        activities = {a.name: f"a{number}" for number, a in enumerate(instance.activities, 1)}
        locations = {at.name: f"l{number}" for number, at in enumerate(instance.locations, 1)}
        self.places = [*(locations[at.name] for at in compiled.locations), "off"]
        self.anchors = [*(activities[a.name] for a in compiled.activities), *self.places]
        self._starts = compiled.timeline.starts

    def handover(self, handover: Handover) -> str:
        return f"r{handover.resource + 1}_p{self._starts[handover.period]}"


class _Load(NamedTuple):
    """From `start` until `stop`, `amount` times a variable stands in some place."""

    start: int
    stop: int
    variable: int
    amount: int


class StayModel:
    """Where activities run and units are idle in some `periods`, within the limits.

    Attributes:
        placed: By activity and workspace, the binary that says that it runs there.
        stocks: By handover and place, the variable that counts the units idle there afterwards.
    """

    def __init__(self, arrays: Arrays, labels: Labels, periods: range) -> None:
        self.arrays, self.labels, self.periods = arrays, labels, periods
        self.program = Program()
        self.placed: dict[int, dict[int, int]] = {}
        self.stocks: dict[Handover, dict[int, int]] = {}
        # By measure and place.
        self._loads: defaultdict[tuple[int, int], list[_Load]] = defaultdict(list)
        self._sides: dict[frozenset[int], int] = {}

    def add_activity(self, activity: int, workspace: int | None = None) -> None:
        """Give it one place of its domain, or else just `workspace`."""
        arrays, labels, demands = self.arrays, self.labels, self.arrays.demands
        domain = np.flatnonzero(arrays.domains[arrays.activities.domain[activity]]).tolist()
        self.placed[activity] = choices = {
            place: self.program.variable(1, f"at_{labels.anchors[activity]}_{labels.places[place]}")
            for place in (domain if workspace is None else [workspace])
        }
        self.program.exactly(dict.fromkeys(choices.values(), 1), 1, "placed")
        for row in range(*np.searchsorted(demands.activity, [activity, activity + 1])):
            self.add_loads(choices, demands.start[row], demands.stop[row], demands.amounts[row])

    def add_stock(self, handover: Handover) -> dict[int, int]:
        """Count the idle units in each place that has room for one."""
        amounts = self.arrays.idle_amounts[handover.resource]
        span = handover.period, handover.until
        most = room_for(self.arrays.limits, amounts, *span, handover.idle_after).tolist()
        name = f"idle_{self.labels.handover(handover)}"
        self.stocks[handover] = stock = {
            place: self.program.variable(most[place], f"{name}_{self.labels.places[place]}")
            for place in sorted(handover.places)
            if most[place]
        }
        self.add_loads(stock, *span, amounts)
        return stock

    def add_loads(self, counts: dict[int, int], start: int, stop: int, amounts: Integers) -> None:
        """Let the limits see variables, by place, that count things with `amounts` by measure."""
        for measure in np.flatnonzero(amounts).tolist():
            for place, variable in counts.items():
                load = _Load(int(start), int(stop), variable, int(amounts[measure]))
                self._loads[measure, place].append(load)

    def conserve_units(
        self, handover: Handover, before: Mapping[int, int], after: Mapping[int, int]
    ) -> None:
        """A stock grows only by units that may enter it.

        This stands in for the flows of the cost model: a need takes units from anywhere, so unless
        moves are priced or counted it does not matter which.
        """
        program, idle = self.program, handover.idle_after
        program.exactly(dict.fromkeys(after.values(), 1), idle, "idle")
        if any(after.keys() <= g.depots and idle <= len(g.legs) for g in handover.leaving):
            return
        growth = {
            place: {units: 1} | ({before[place]: -1} if place in before else {})
            for place, units in after.items()
            if not may_move_idle(self.arrays, place)
        }
        for group in handover.leaving:
            units, source = len(group.legs), self.placed.get(group.anchor, {})
            waits = group.waits.intersection(source) if source else group.waits
            places = sorted(growth.keys() & (group.depots | waits))
            entering = {place: program.variable(units, "enters") for place in places}
            program.at_most(dict.fromkeys(entering.values(), 1), units, "released")
            for place, enters in entering.items():
                growth[place][enters] = -1
                if source and place in waits:
                    program.at_most({enters: 1, source[place]: -units}, 0, "waits")
        for terms in growth.values():
            program.at_most(terms, 0, "growth")

    def constrain(self) -> None:
        """Add every limit, once all that it counts has been added."""
        self._exclusive_workspaces()
        self._limits()
        self._conflicts()

    def workspaces(self, values: Sequence[int]) -> dict[int, int]:
        """Each activity's place, given the variables' values."""
        return {a: p for a, at in self.placed.items() for p, there in at.items() if values[there]}

    def _exclusive_workspaces(self) -> None:
        starts, stops = self.arrays.activities.start, self.arrays.activities.stop
        running = defaultdict(list)
        for activity, choices in self.placed.items():
            for place, there in choices.items():
                if self.arrays.exclusive[place]:
                    running[place].append(_Load(starts[activity], stops[activity], there, 1))
        for loads in running.values():
            for terms, _ in self._peaks(loads):
                self.program.knapsack(terms, 1, "alone")

    def _limits(self) -> None:
        limits = self.arrays.limits
        for row, ceiling in enumerate(limits.ceiling):
            places = np.flatnonzero(limits.places[row]).tolist()
            loads = [load for place in places for load in self._loads[limits.measure[row], place]]
            for terms, period in self._peaks(loads, ceiling):
                self.program.knapsack(terms, int(ceiling[period]), "limit")

    def _conflicts(self) -> None:
        """There may be stays of the one side, or of the other, or a single one that is of both."""
        conflicts = self.arrays.conflicts
        for row, measure in enumerate(conflicts.measure):
            one = self._loads[measure, conflicts.place[row]]
            other = self._loads[conflicts.other_measure[row], conflicts.other_place[row]]
            loads = [load._replace(amount=_ONE) for load in one]
            loads += [load._replace(amount=_OTHER) for load in other]
            for sides, _ in self._peaks(loads if one and other else ()):
                *apart, both = (
                    frozenset(v for v in sides if sides[v] == side)
                    for side in (_ONE, _OTHER, _BOTH)
                )
                if both or all(apart):
                    choices = [*both, *(self._any_of(side) for side in apart if side)]
                    self.program.knapsack(dict.fromkeys(choices, 1), 1, "conflict")

    def _any_of(self, variables: frozenset[int]) -> int:
        """A binary that is 1 if any of these is above 0. All conflicts share it."""
        program = self.program
        if len(variables) == 1 and program.most[min(variables)] == 1:
            return min(variables)
        if variables not in self._sides:
            self._sides[variables] = side = program.variable(1, f"side_{len(program.names)}")
            for variable in sorted(variables):
                program.at_most({variable: 1, side: -program.most[variable]}, 0, "present")
        return self._sides[variables]

    def _peaks(
        self, loads: Iterable[_Load], ceiling: Integers | None = None
    ) -> Iterator[tuple[dict[int, int], int]]:
        """The total load and the period, wherever a limit is tighter than just before and after.

        A limit that holds in these periods holds in all.
        """
        first, end = self.periods.start, self.periods.stop
        changes: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for start, stop, variable, amount in loads:
            if max(start, first) < min(stop, end):
                changes[max(start, first)].append((variable, amount))
                changes[min(stop, end)].append((variable, -amount))
        steps = np.diff([] if ceiling is None else ceiling[first:end])
        falls, rises = ({*(np.flatnonzero(s) + first + 1).tolist()} for s in (steps < 0, steps > 0))
        present: Counter[int] = Counter()
        has_tightened = False
        for period in sorted({*changes, *falls, *rises}):
            amounts = [amount for _, amount in changes[period]]
            if has_tightened and (period in rises or min(amounts, default=0) < 0):
                yield dict(present), period - 1
                has_tightened = False
            for variable, amount in changes[period]:
                present[variable] += amount
                if not present[variable]:
                    del present[variable]
            has_tightened |= period in falls or max(amounts, default=0) > 0


def room_for(
    limits: Limits, amounts: Integers, start: int, stop: int, most: int, used: Integers | int = 0
) -> Integers:
    """By place, how many things fit from `start` until `stop`, up to `most`.

    Args:
        amounts: Those of one thing, by measure.
        used: What is taken already, by limit.
    """
    each = amounts[limits.measure]
    free = limits.ceiling[:, start:stop].min(axis=1, initial=MAX_SIZE) - used
    fitting = free // np.maximum(each, 1)
    binds = (each > 0) & (fitting < most)
    room: Integers = np.where(limits.places[binds], fitting[binds, None], most).min(0, initial=most)
    return room
