"""An instance as arrays, with the names and scales that lead back from them."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

import numpy as np

from dsap_rs._native import Solution
from dsap_rs.errors import InfeasibleError
from dsap_rs.limits import LOCATION_INTERVALS, PLACEMENTS
from dsap_rs.model import Instance, Plan, moves, plan_cost
from dsap_rs.model.values import exact
from dsap_rs.search.rationals import meant
from dsap_rs.solve.compile.arrays import (
    Activities,
    Arrays,
    Floats,
    Integers,
    Legs,
    Pins,
    Prices,
    columns,
    integers,
)
from dsap_rs.solve.compile.legs import cut_legs, follow_units, has_choice_of_successor
from dsap_rs.solve.compile.limits import Occupancy, move_limits
from dsap_rs.solve.compile.scaling import distance_matrix, scale_costs
from dsap_rs.solve.compile.timeline import Timeline
from dsap_rs.solve.past import Past

_KINDS = ("workspace", "both", "depot", "gate")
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
        cranes: The zones with `max_moves`, in the order of `arrays.move_limits`.
        pins: Those that are not wholly past, in the order of `arrays.pins`.
        first_legs: For the resources that have those, the first leg of each unit.
        user_prices: As `arrays.prices`, in the instance's units and without rounding.
        states_every_plan: Whether an optimum of the arrays is one of the instance. It may not be
            if amounts were rounded up, if the timeline has too few periods for all idle moves, or
            if an activity could choose which of a pinned pool's units to release first.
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

        self.cranes = [zone for zone in instance.zones if zone.max_moves is not None]
        self.pins = [pin for pin in instance.pins if pin.end > past.until]
        pinned_units = {pin.unit for pin in self.pins}
        numbered = enumerate(instance.resources if self.pins else ())
        pinned = [number for number, each in numbered if pinned_units.intersection(each.units)]
        self._successor, self.first_legs = follow_units(self.legs, pinned)

        distances, denominator = distance_matrix(instance, order)
        self.timeline, has_every_move = self._timeline(initial, distances)
        most_terms = 3 * len(self.legs) + 2 * len(self.flows) + len(self.activities) + 1
        if instance.idle_moves:
            most_terms += sum(each.count for each in instance.resources) * len(self.timeline)
        self.user_prices, place_cost_rows = self._user_prices(distances)
        self.costs = scale_costs(self.user_prices, denominator, most_terms, change_penalty)
        self.occupancy = Occupancy(instance, self.locations, self.activities, self.timeline)
        is_whole = has_every_move and not has_choice_of_successor(self.legs, pinned)
        self.states_every_plan = self.occupancy.is_exact and is_whole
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

    def _timeline(self, initial: Plan | None, distances: Floats) -> tuple[Timeline, bool]:
        """The search's periods, and whether they allow every idle move that could be of use."""
        instance, first, places = self.instance, self.past.until + 1, len(self.places)
        if not instance.idle_moves:
            return Timeline(instance, first), True
        earlier = initial.resources.values() if initial else ()
        cuts = {stay.start for stays in earlier for stay in stays}
        coarse = Timeline(instance, first, cuts=cuts)
        if cuts:
            # As in validation, the intervals at either end of the horizon do not count.
            LOCATION_INTERVALS.require((len(coarse) - 2) * places, "the initial plan")
        # A unit gains from moving within an interval only by a short cut, or to spare a crane.
        if not (self.cranes or self._has_short_cuts(distances)):
            return coarse, True
        all_turns = sum(resource.count for resource in instance.resources) * len(self.depots)
        if self.cranes or any(at.rent for at in self.locations):
            all_turns = instance.periods  # The best period for a move may then be any.
        turns = min(all_turns, _SPARE_PERIODS // (len(coarse) + 1))
        pieces = min(max(turns, len(self.depots)), _FINEST_TABLE // (len(coarse) * places + 1))
        fine = Timeline(instance, first, max(pieces, 1), cuts)
        return fine, turns == all_turns or len(fine) == instance.periods - first + 1

    def _has_short_cuts(self, distances: Floats) -> bool:
        """Whether some way through a depot is shorter than the direct one, beyond rounding."""
        direct = distances * (1 - 1e-12)
        return self.instance.distances is not None and any(
            (distances[:, [depot]] + distances[depot] < direct).any()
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
        elapsed = integers(self.timeline.starts) - self.timeline.starts[0]
        prices = Prices(distances, per_distance, per_move, places, *self._rents(), elapsed)
        return prices, integers(row_of)

    def _rents(self) -> tuple[Floats, Integers]:
        """Rent x size, with a row for each size that occurs, and each resource's row."""
        rents, column_of = np.unique([float(at.rent) for at in self.locations], return_inverse=True)
        sizes = [resource.size if rents[-1] else 0 for resource in self.instance.resources]
        distinct, rows = np.unique([0.0, *sizes, *[0] * len(self.flows)], return_inverse=True)
        PLACEMENTS.require(len(distinct) * len(self.locations))
        products = [[exact(a) * exact(b) for b in rents.tolist()] for a in distinct.tolist()]
        return np.array(products, dtype=float)[:, column_of], integers(rows[1:])

    def _pins(self) -> Pins:
        rows = []
        for pin in self.pins:
            leg, first = self.first_legs[pin.unit], max(pin.start, self.past.until + 1)
            if (
                first < self.legs.start[leg]
                and (at := self.past.last_place(pin.unit)) != pin.location
            ):
                raise InfeasibleError(
                    f"{pin.unit!r} is pinned to {pin.location!r} in period {first}, but is still "
                    f"at work in {at!r}, where it is frozen; freeze fewer periods, or move the pin"
                )
            span = self.timeline.index(first), self.timeline.index(pin.end + 1)
            rows.append((leg, self.places[pin.location], *span))
        return Pins(*columns(rows, 4))

    def _arrays(self, place_cost_rows: Integers) -> Arrays:
        spans = columns([(activity.start, activity.end + 1) for activity in self.activities], 2)
        start, stop = map(self.timeline.indices, spans)
        activities = Activities(start, stop, self._activity_domains(*spans), place_cost_rows)
        legs = self._legs(activities)
        domains = np.zeros((len(self._domains), len(self.places)), dtype=bool)
        for names, row in self._domains.items():
            domains[row, [self.places[name] for name in names]] = True
        counts = [resource.count for resource in self.instance.resources]
        made = moves(self.instance, Plan({}, self.past.stays, 0)) if self.cranes else []
        return Arrays(
            periods=len(self.timeline),
            workspaces=len(self.workspaces),
            first_depot=sum(at.kind == "workspace" for at in self.locations),
            exclusive=np.array([at.max_activities == 1 for at in self.workspaces], dtype=bool),
            domains=domains,
            activities=activities,
            units=integers(counts + [1] * len(self.flows)),
            first_flow=len(counts),
            legs=legs,
            prices=self.costs.prices,
            idle_amounts=np.pad(self.occupancy.idle_amounts, [(0, len(self.flows)), (0, 0)]),
            demands=self.occupancy.demands,
            limits=self.occupancy.limits,
            conflicts=self.occupancy.conflicts,
            move_limits=move_limits(self.cranes, list(self.places), self.timeline, made),
            pins=self._pins(),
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
            successor=np.pad(self._successor, (0, len(when)), constant_values=-1),
        )
