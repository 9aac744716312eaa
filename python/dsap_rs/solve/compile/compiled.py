"""An instance as arrays, with the names and scales that lead back from them."""

from collections.abc import Iterable
from fractions import Fraction
from operator import attrgetter

import numpy as np

from dsap_rs.limits import LOCATION_SPELLS
from dsap_rs.model import Activity, Instance, Plan, travel_cost
from dsap_rs.model.calendars import Closures
from dsap_rs.model.exact import exact
from dsap_rs.solve.compile.arrays import Arrays, Integers, table
from dsap_rs.solve.compile.legs import cut_legs
from dsap_rs.solve.compile.scaling import Costs, scale_costs, scale_sizes
from dsap_rs.solve.compile.timeline import Timeline
from dsap_rs.solve.past import Past

# Periods to spend in all on letting units take turns at a short cut.
_SPARE_PERIODS = 2000
# Quiet spells are cut into pieces only as far as locations x periods stays below this.
_FINEST_TABLE = 5_000_000


class Compiled:
    """What is left to decide after `past`, on a timeline fine enough to hold `initial`.

    Attributes:
        locations, activities: In the order of the arrays. Resources keep the instance's.
        states_every_plan: Whether an optimum of the arrays is one of the instance. It may not be
            if sizes were rounded up, or the timeline has too few periods for all idle moves.
    """

    def __init__(
        self,
        instance: Instance,
        past: Past | None = None,
        change_penalty: float = 0,
        initial: Plan | None = None,
    ) -> None:
        self.instance = instance
        self.past = past = past or Past()
        order = sorted(
            range(len(instance.locations)), key=lambda i: instance.locations[i].kind == "depot"
        )
        self.locations = [instance.locations[i] for i in order]
        self.places = {location.name: place for place, location in enumerate(self.locations)}
        self.workspaces = [at for at in self.locations if at.kind == "workspace"]
        self.depots = self.locations[len(self.workspaces) :]
        unfinished = (activity for activity in instance.activities if activity.end > past.until)
        self.activities = sorted(unfinished, key=attrgetter("start"))
        self.legs = cut_legs(instance, self.activities, list(self.places), past)

        stays = initial.resources.values() if initial and instance.idle_moves else ()
        cuts = {stay.start for of_unit in stays for stay in of_unit}
        self.timeline = finest = Timeline(instance, past.until + 1, cuts=cuts)
        spells = len(self.timeline)
        if cuts:
            # As in validation, the quiet spells at either end of the horizon do not count.
            LOCATION_SPELLS.require((spells - 2) * len(order), "the initial plan")
        most_moves = 2 * len(self.legs.rows) + len(self.activities) + 1
        all_turns = True
        if instance.idle_moves:
            units = sum(resource.count for resource in instance.resources)
            turns = min(units * len(self.depots), _SPARE_PERIODS // (spells + 1))
            all_turns = turns == units * len(self.depots)
            pieces = min(max(turns, len(self.depots)), _FINEST_TABLE // (spells * len(order) + 1))
            finest = Timeline(instance, past.until + 1, max(pieces, 1), cuts)
            most_moves += units * len(finest)
        self.costs = scale_costs(instance, order, most_moves, change_penalty)
        self.sizes = scale_sizes(instance.resources, [depot.capacity for depot in self.depots])
        self.states_every_plan = self.sizes.exact
        # An idle unit gains from moving in a quiet spell only if depots are short cuts.
        if instance.idle_moves and _has_short_cuts(self.costs, len(self.workspaces)):
            self.timeline = finest
            self.states_every_plan &= all_turns or len(finest) == instance.periods - past.until

        self.past_cost = travel_cost(instance, past.stays)
        self._domains: dict[frozenset[str], int] = {}
        self.arrays = self._arrays()

    def user_cost(self, cost: int) -> float:
        """A search's cost in the user's units, with that of the past."""
        value = cost / self.costs.scale + Fraction(exact(self.past_cost))
        return int(value) if value.denominator == 1 else float(value)

    def _arrays(self) -> Arrays:
        activities, legs = self._activity_rows(), self._leg_rows()
        domains = np.zeros((len(self._domains), len(self.places)), dtype=bool)
        for names, row in self._domains.items():
            domains[row, [self.places[name] for name in names]] = True
        counts = np.array([resource.count for resource in self.instance.resources], dtype=np.int64)
        columns = [self.sizes.sizes, self.costs.per_distance, self.costs.per_move, counts]
        return Arrays(
            workspaces=len(self.workspaces),
            distances=self.costs.distances,
            capacity=self._capacity(),
            domains=domains,
            activities=activities,
            resources=table(np.column_stack(columns), 4),
            legs=legs,
            idle_moves=self.instance.idle_moves,
        )

    def _domain(self, names: Iterable[str]) -> int:
        return self._domains.setdefault(frozenset(names), len(self._domains))

    def _activity_rows(self) -> Integers:
        everywhere = frozenset(workspace.name for workspace in self.workspaces)
        closures = {at.name: Closures(at.closed) for at in self.workspaces if at.closed}

        def domain(activity: Activity) -> int:
            allowed = everywhere if activity.workspaces is None else frozenset(activity.workspaces)
            if activity.name in self.past.workspaces:
                allowed = frozenset([self.past.workspaces[activity.name]])
            closed = [
                name
                for name, when in closures.items()
                if when.first_within(activity.start, activity.end)
            ]
            return self._domain(allowed.difference(closed) if closed else allowed)

        rows = table([(a.start, a.end + 1, domain(a)) for a in self.activities], 3)
        rows[:, :2] = self.timeline.indices(rows[:, :2])
        return rows

    def _leg_rows(self) -> Integers:
        rows = self.legs.rows
        depots = frozenset(depot.name for depot in self.depots)
        by_resource = [
            self._domain(depots if r.depots is None else r.depots) for r in self.instance.resources
        ]
        domains = np.array(by_resource, dtype=np.int64)[rows[:, 0]]
        if not self.instance.idle_moves:
            for leg, unit in self.legs.first_legs.items():
                if (place := self.past.last_place(unit)) in depots:
                    domains[leg] = self._domain([place])
        return np.column_stack([rows[:, :3], self.timeline.indices(rows[:, 3:]), domains])

    def _capacity(self) -> Integers:
        capacity = np.repeat(self.sizes.capacities[:, None], len(self.timeline), axis=1)
        for row, depot in zip(capacity, self.depots, strict=True):
            for first, last in depot.closed:
                row[self.timeline.index(first) : self.timeline.index(last + 1)] = 0
        return capacity


def _has_short_cuts(costs: Costs, first_depot: int) -> bool:
    """Whether some way through a depot is shorter than the direct one, by more than rounding."""
    distances, slack = costs.distances, 0 if costs.exact else 1
    return any(
        (distances[:, [depot]] + distances[depot] + slack < distances).any()
        for depot in range(first_depot, len(distances))
    )
