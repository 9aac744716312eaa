"""An instance as arrays, with the names and scales that lead back from them."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

import numpy as np

from dsap_rs._native import Solution
from dsap_rs.limits import LOCATION_INTERVALS
from dsap_rs.model import Instance, Plan, plan_cost
from dsap_rs.search.rationals import meant
from dsap_rs.solve.compile.arrays import (
    Activities,
    Arrays,
    Floats,
    Integers,
    Legs,
    Prices,
    columns,
    integers,
)
from dsap_rs.solve.compile.legs import cut_legs
from dsap_rs.solve.compile.limits import Occupancy
from dsap_rs.solve.compile.scaling import distance_matrix, scale_costs
from dsap_rs.solve.compile.timeline import Timeline
from dsap_rs.solve.past import Past

_KINDS = ("workspace", "both", "depot")
# Periods to spend in all on letting units take turns at a short cut.
_SPARE_PERIODS = 2000
# Intervals are cut into pieces only as far as locations x periods stays below this.
_FINEST_TABLE = 5_000_000


class Compiled:
    """What is left to decide after `past`, on a timeline fine enough to hold `initial`.

    Attributes:
        locations, activities: In the order of the arrays. Resources keep the instance's.
        workspaces, depots: The locations that host work, and those that store. They may overlap.
        flows: Those of the instance that are not wholly past, in the order of their legs.
        user_prices: As `arrays.prices`, in the instance's units and without rounding.
        states_every_plan: Whether an optimum of the arrays is one of the instance. It may not be
            if amounts were rounded up, or the timeline has too few periods for all idle moves.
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
        kinds = [_KINDS.index(at.kind) for at in instance.locations]
        order = sorted(range(len(kinds)), key=kinds.__getitem__)
        self.locations = [instance.locations[index] for index in order]
        self.places = {location.name: place for place, location in enumerate(self.locations)}
        self.workspaces = [at for at in self.locations if at.hosts_work]
        self.depots = [at for at in self.locations if at.stores_idle]
        unfinished = (activity for activity in instance.activities if activity.end > past.until)
        self.activities = sorted(unfinished, key=attrgetter("start"))
        self.legs = cut_legs(instance, self.activities, list(self.places), past)
        self.flows = [
            flow
            for flow in instance.flows
            if flow.source != flow.target and {flow.source, flow.target} - past.workspaces.keys()
        ]
        self.past_cost = plan_cost(instance, past.workspaces, past.stays)

        self.timeline, finest, has_all_turns = self._timelines(initial)
        most_terms = 2 * (len(self.legs) + len(self.flows)) + len(self.activities) + 1
        if instance.idle_moves:
            most_terms += sum(resource.count for resource in instance.resources) * len(finest)
        distances, denominator = distance_matrix(instance, order)
        self.user_prices, place_cost_rows = self._user_prices(distances)
        self.costs = scale_costs(self.user_prices, denominator, most_terms, change_penalty)
        # An idle unit gains from moving within an interval only if depots are short cuts.
        needs_turns = instance.idle_moves and self._has_short_cuts()
        if needs_turns:
            self.timeline = finest
        self.occupancy = Occupancy(instance, self.locations, self.activities, self.timeline)
        self.states_every_plan = self.occupancy.is_exact and (has_all_turns or not needs_turns)
        self._domains: dict[frozenset[str], int] = {}
        self.arrays = self._arrays(place_cost_rows)

    def user_cost(self, cost: int) -> float:
        """A search's cost in the user's units, with that of the past."""
        value = cost / self.costs.scale + Fraction(meant(self.past_cost))
        return int(value) if value.denominator == 1 else float(value)

    def near(self, earlier: Solution) -> Arrays:
        """The arrays, with the change penalty on each departure from `earlier`."""
        arrays, penalty = self.arrays, self.costs.change_penalty
        before = integers([-1 if place is None else place for place in earlier.workspaces])
        pairs = np.column_stack([[0, *arrays.activities.place_costs], [-1, *before]])
        distinct, rows = np.unique(pairs.astype(np.int64), axis=0, return_inverse=True)
        own_row, kept_place = distinct.T
        is_change = (kept_place[:, None] != range(arrays.workspaces)) & (kept_place[:, None] >= 0)
        places = arrays.prices.places[own_row] + penalty * is_change
        return replace(
            arrays,
            activities=replace(arrays.activities, place_costs=integers(rows.ravel()[1:])),
            prices=replace(arrays.prices, places=places),
            earlier=earlier,
            change_penalty=penalty,
        )

    def _timelines(self, initial: Plan | None) -> tuple[Timeline, Timeline, bool]:
        """The coarsest, one for idle moves within intervals, and whether that has room for all."""
        instance, first, places = self.instance, self.past.until + 1, len(self.places)
        if not instance.idle_moves:
            coarsest = Timeline(instance, first)
            return coarsest, coarsest, True
        earlier = initial.resources.values() if initial else ()
        cuts = {stay.start for stays in earlier for stay in stays}
        coarsest = Timeline(instance, first, cuts=cuts)
        if cuts:
            # As in validation, the intervals at either end of the horizon do not count.
            LOCATION_INTERVALS.require((len(coarsest) - 2) * places, "the initial plan")
        all_turns = sum(resource.count for resource in instance.resources) * len(self.depots)
        turns = min(all_turns, _SPARE_PERIODS // (len(coarsest) + 1))
        pieces = min(max(turns, len(self.depots)), _FINEST_TABLE // (len(coarsest) * places + 1))
        finest = Timeline(instance, first, max(pieces, 1), cuts)
        return coarsest, finest, turns == all_turns or len(finest) == instance.periods - first + 1

    def _has_short_cuts(self) -> bool:
        """Whether some way through a depot is shorter than the direct one, beyond rounding."""
        distances, slack = self.costs.prices.distances, 0 if self.costs.is_exact else 1
        return any(
            (distances[:, [depot]] + distances[depot] + slack < distances).any()
            for depot in (self.places[at.name] for at in self.depots)
        )

    def _user_prices(self, distances: Floats) -> tuple[Prices, Integers]:
        """The prices, and each activity's row of place costs. Those paid in the past have none."""
        rows: dict[frozenset[tuple[str, float]], int] = {frozenset(): 0}
        row_of = [
            rows.setdefault(frozenset(activity.place_costs.items()), len(rows))
            if activity.name not in self.past.workspaces
            else 0
            for activity in self.activities
        ]
        places = np.zeros((len(rows), len(self.workspaces)))
        for costs, row in rows.items():
            for name, cost in costs:
                places[row, self.places[name]] = cost
        tariffs = [(r.cost_per_distance, r.cost_per_move) for r in self.instance.resources]
        tariffs += [(flow.amount, 0) for flow in self.flows]
        per_distance, per_move = np.array(tariffs, dtype=float).reshape(-1, 2).T
        return Prices(distances, per_distance, per_move, places), integers(row_of)

    def _arrays(self, place_cost_rows: Integers) -> Arrays:
        spans = columns([(activity.start, activity.end + 1) for activity in self.activities], 2)
        start, stop = map(self.timeline.indices, spans)
        activities = Activities(start, stop, self._activity_domains(*spans), place_cost_rows)
        legs = self._legs(activities)
        domains = np.zeros((len(self._domains), len(self.places)), dtype=bool)
        for names, row in self._domains.items():
            domains[row, [self.places[name] for name in names]] = True
        counts = [resource.count for resource in self.instance.resources]
        return Arrays(
            periods=len(self.timeline),
            workspaces=len(self.workspaces),
            first_depot=len(self.locations) - len(self.depots),
            exclusive=np.array([at.max_activities == 1 for at in self.workspaces], dtype=bool),
            domains=domains,
            activities=activities,
            units=integers(counts + [1] * len(self.flows)),
            legs=legs,
            prices=self.costs.prices,
            idle_amounts=np.pad(self.occupancy.idle_amounts, [(0, len(self.flows)), (0, 0)]),
            demands=self.occupancy.demands,
            limits=self.occupancy.limits,
            conflicts=self.occupancy.conflicts,
            idle_moves=self.instance.idle_moves,
        )

    def _domain(self, names: Iterable[str]) -> int:
        return self._domains.setdefault(frozenset(names), len(self._domains))

    def _activity_domains(self, starts: Integers, stops: Integers) -> Integers:
        """Each one's workspaces, or the one that it is frozen in, less those that close."""
        closing: list[list[str]] = [[] for _ in self.activities]
        for at in (at for at in self.workspaces if at.closed):
            firsts, lasts = (np.sort(ends) for ends in columns(at.closed, 2))
            begun, over = np.searchsorted(firsts, stops), np.searchsorted(lasts, starts)
            for number in np.flatnonzero(begun > over).tolist():
                closing[number].append(at.name)
        everywhere = frozenset(workspace.name for workspace in self.workspaces)
        domains = []
        for activity, closed in zip(self.activities, closing, strict=True):
            allowed = everywhere if activity.workspaces is None else frozenset(activity.workspaces)
            if activity.name in self.past.workspaces:
                allowed = frozenset([self.past.workspaces[activity.name]])
            domains.append(self._domain(allowed.difference(closed) if closed else allowed))
        return integers(domains)

    def _legs(self, activities: Activities) -> Legs:
        """Those of the units, then one for each flow."""
        instance, legs = self.instance, self.legs
        depots = frozenset(depot.name for depot in self.depots)
        allowed = (depots if r.depots is None else r.depots for r in instance.resources)
        domain = integers([self._domain(names) for names in allowed])[legs.resource]
        may_wait = legs.source < len(activities)
        for leg, unit in legs.first_legs.items():
            if frozen := self.past.stays.get(unit):
                may_wait[leg] = True
                if frozen[-1].activity is None and not instance.idle_moves:
                    domain[leg] = self._domain(depots & {frozen[-1].location})

        anchors = {activity.name: anchor for anchor, activity in enumerate(self.activities)}
        anchors |= {a: len(activities) + self.places[at] for a, at in self.past.workspaces.items()}
        source, target = columns([(anchors[f.source], anchors[f.target]) for f in self.flows], 2)
        # A flow is never idle, so any period will do; its activity's keeps it near in time.
        when = activities.start[np.minimum(source, target)]
        return Legs(
            resource=np.append(legs.resource, len(instance.resources) + np.arange(len(when))),
            source=np.append(legs.source, source),
            target=np.append(legs.target, target),
            start=np.append(self.timeline.indices(legs.start), when),
            stop=np.append(self.timeline.indices(legs.stop), when),
            domain=np.append(domain, integers([self._domain(()) for _ in self.flows])),
            may_wait=np.pad(may_wait & instance.wait_in_place, (0, len(when))),
        )
