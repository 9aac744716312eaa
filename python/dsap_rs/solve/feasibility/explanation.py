"""Why some things do not fit, in a planner's words and the instance's own periods and units."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from dsap_rs._native import MAX_SIZE
from dsap_rs.model import Activity, Instance, Location, Pin, Resource, Separation, Zone
from dsap_rs.model.values import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.wording import counted, during, listed
from dsap_rs.solve.compile.arrays import totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.limits import RUNNING, SIZE, Limit, Measure
from dsap_rs.solve.feasibility.sweep import Part

_LINES_SHOWN = 12
_INTERVALS_SHOWN = 4

# The first and last of some of the instance's periods.
Range = tuple[int, int]


class Explanation:
    """Why an infeasible part of the problem is so.

    Attributes:
        locations: Those that its activities and resources may use, open or not.
        closures: By location, those that are in their way.
        limits: The others that count any of them in those locations.
        separations, cranes, pins: The part's. A crane is a zone with `max_moves`.
    """

    def __init__(self, compiled: Compiled, part: Part, idle_places: Iterable[int]) -> None:
        """`idle_places` are where the part's resources could be idle."""
        self.compiled, self._instance = compiled, compiled.instance
        self._span, self._numbers = range(part.start, part.stop), part.resources.tolist()
        self._periods = real_range(compiled, part.start, part.stop)
        self.activities = [compiled.activities[number] for number in part.activities.tolist()]
        self.resources = [compiled.instance.resources[number] for number in self._numbers]
        self._idle_at = [compiled.locations[place] for place in sorted(idle_places)]
        uses = [(at, (a.start, a.end)) for a in self.activities for at in self._workspaces_of(a)]
        uses += [(at, self._periods) for at in self._idle_at]
        closed: dict[Location, set[Range]] = {at: set() for at, _ in uses}
        for at, periods in uses:
            closed[at].update(closures(at, *periods))
        self.locations = sorted(closed, key=lambda at: compiled.places[at.name])
        self.closures = {at: sorted(closed[at]) for at in self.locations if closed[at]}
        self.limits = list(self._limits(part))
        self.cranes = [compiled.cranes[row] for row in part.move_limits.tolist()]
        self.pins = [compiled.pins[row] for row in part.pins.tolist()]
        tags = {tag for thing in (*self.activities, *self._units()) for tag in thing.tags}
        separations = (self._instance.separations[row] for row in part.separations.tolist())
        self.separations = [rule for rule in separations if tags.issuperset(rule.between)]
        self._tags = list(dict.fromkeys(tag for rule in self.separations for tag in rule.between))
        self._loads = {limit.load: limit.measure for limit in self.limits if limit.load}

    def lines(self) -> list[str]:
        """A heading, and a line for each activity, resource, location and rule that is involved."""
        rules = [f"{p.unit!r} is pinned to {pinned_to(self._instance, p)}" for p in self.pins]
        rules += [self._crane_line(zone) for zone in self.cranes]
        rules += [
            f"a separation keeps {between(rule)} at least {number(rule.distance)} apart"
            for rule in self.separations
        ]
        rules += [
            f"{_zone(limit.owner)} has {_ceiling(limit)}"
            for limit in self.limits
            if isinstance(limit.owner, Zone)
        ]
        places = [line for at in self.locations if (line := self._location_line(at))]
        if not all(at.stores_idle for at in self._idle_at):
            places.insert(0, "wait_in_place lets a unit stay only until an activity starts there")
        return [
            self._heading(),
            *bullets([self._activity_line(activity) for activity in self.activities]),
            *bullets([self._resource_line(resource) for resource in self._numbers]),
            *bullets(rules),
            *bullets(places),
        ]

    def _units(self, *, in_use: bool = True) -> list[Resource]:
        """The part's resources, and perhaps those that serve its activities."""
        names = {need.name for activity in self.activities if in_use for need in activity.resources}
        return self.resources + [each for each in self._instance.resources if each.name in names]

    def _limits(self, part: Part) -> Iterator[Limit]:
        names = {at.name for at in self.locations}
        idle, every = self._units(in_use=False), self._units()
        limits = [self.compiled.occupancy.stated[row] for row in part.limits.tolist()]
        # In version 1 it goes without saying that a workspace takes one activity.
        if self._instance.version > 1:
            single = (self.compiled.locations[place] for place in part.exclusive.tolist())
            limits += [Limit(at, "max_activities", RUNNING, 1) for at in single]
        for limit in limits:
            measure, is_near = limit.measure, not names.isdisjoint(limit.locations)
            has_units = any(map(measure.of_unit, idle if measure.idle_only else every))
            counts = has_units or sum(map(measure.of_activity, self.activities)) > limit.ceiling
            if is_near and counts and limit.rule != "closed":
                yield limit

    def _heading(self) -> str:
        activities, resources = self.activities, self.resources
        pins = "this pin" if len(self.pins) == 1 else f"these {len(self.pins)} pins"
        if self.cranes:
            subject = "more moves are needed than max_moves allows"
            subject += f" to keep {pins}" if self.pins else ""
        elif self.pins:
            subject = f"{pins} cannot {'all ' * (len(self.pins) > 1)}be kept"
        elif activities and resources:
            subject = (
                f"{counted(len(activities), 'activity', 'activities')} and "
                f"{counted(len(resources), 'idle resource')} cannot all have a place"
            )
        elif len(activities) == 1:
            verb = "has room for" if self.limits else "is open to"
            return f"no workspace {verb} {activities[0].name!r} for as long as it runs:"
        elif activities:
            subject = f"these {len(activities)} activities cannot all have a workspace"
        elif len(resources) == 1:
            subject = f"{resources[0].name!r} cannot be stored while idle"
        else:
            subject = f"these {len(resources)} resources cannot all be stored while they are idle"
        stay_put = not (self._instance.idle_moves or self.cranes)
        if resources and len(self._span) > 1 and stay_put and len(self.pins) != 1:
            subject += " without changing depot"
        return f"in {when(self._instance, *self._periods)}, {subject}:"

    def _workspaces_of(self, activity: Activity) -> list[Location]:
        frozen = self.compiled.past.workspaces.get(activity.name)
        names = [frozen] if frozen else activity.workspaces
        return [at for at in self.compiled.workspaces if names is None or at.name in names]

    def _activity_line(self, activity: Activity) -> str:
        facts = [f"{activity.name!r} runs in {when(self._instance, activity.start, activity.end)}"]
        names = {need.name for need in activity.resources}
        needed = [resource for resource in self._instance.resources if resource.name in names]
        moved = [resource.name for resource in self.resources if resource.name in names]
        if moved and (self.cranes or self.pins):
            facts.append(f"needs {listed(moved)}")
        rooms = {name for limit in self.limits if limit.measure == SIZE for name in limit.locations}
        if any(at.name in rooms for at in self._workspaces_of(activity)):
            facts.append(f"takes room for {self._peak(activity, SIZE)} with its units")
        for load, measure in self._loads.items():
            if amount := self._peak(activity, measure):
                bearers = [resource.name for resource in needed if resource.loads.get(load)]
                facts.append(f"has {load!r} {amount}" + f" with {listed(bearers)}" * bool(bearers))
        facts += [f"is {tags}" for tags in self._tagged(activity)]
        facts += [f"uses {each.name!r} ({tags})" for each in needed for tags in self._tagged(each)]
        runs = ", ".join(facts) + "," * (len(facts) > 1)
        if frozen := self.compiled.past.workspaces.get(activity.name):
            return f"{runs} and is frozen in {frozen!r}"
        if activity.workspaces is None:
            return f"{runs} and may use any workspace"
        return f"{runs} and may use only {listed(activity.workspaces)}"

    def _tagged(self, thing: Activity | Resource) -> list[str]:
        """A phrase, if it has any tag of the separations."""
        tags = [tag for tag in self._tags if tag in thing.tags]
        return [f"tagged {listed(tags)}"] if tags else []

    def _peak(self, activity: Activity, measure: Measure) -> float:
        """The most that it has with its units in the periods of the trouble."""
        each = {resource.name: measure.of_unit(resource) for resource in self._instance.resources}
        needs = [(*activity.span_of(n), (each[n.name], n.count)) for n in activity.resources]
        (first, last), own = self._periods, (measure.of_activity(activity), 1)
        return max(
            total([own, *(units for a, b, units in needs if a <= period <= b)])
            for period in {first, *(start for start, _, _ in needs if first < start <= last)}
        )

    def _resource_line(self, row: int) -> str:
        compiled, instance, legs = self.compiled, self._instance, self.compiled.arrays.legs
        resource, own = instance.resources[row], legs.resource == row
        idle = totals_by_period(legs.start[own], legs.stop[own], 1, len(compiled.timeline))
        pool = resource.count > 1
        intervals, stop = [], self._span.start
        for units, run in groupby(idle[self._span].tolist()):
            start, stop = stop, stop + len(list(run))
            if units:
                periods = when(instance, *real_range(compiled, start, stop))
                intervals.append(f"{units} idle in {periods}" if pool else f"idle in {periods}")
        if len(intervals) > _INTERVALS_SHOWN:
            intervals[_INTERVALS_SHOWN:] = ["and later"]
        each = " each" if pool else ""
        facts = [f"size {number(resource.size)}{each}"]
        loads = (load for load in self._loads if resource.loads.get(load))
        facts += [f"{load!r} {number(resource.loads[load])}{each}" for load in loads]
        facts += [*self._tagged(resource), *intervals, *self._trips(resource)]
        if idle[: self._span.start].all() and not instance.idle_moves:
            latest = (stay for u in resource.units for stay in compiled.past.stays.get(u, ())[-1:])
            frozen = Counter(stay.location for stay in latest if stay.activity is None)
            facts += [f"{f'{n} ' if pool else ''}frozen in {at!r}" for at, n in frozen.items()]
        if resource.depots is not None:
            facts.append(f"may use only {listed(resource.depots)}")
        return f"{resource.name!r}: {', '.join(facts)}"

    def _trips(self, resource: Resource) -> Iterator[str]:
        """Its moves on to the site and off it, where a crane may have to make them."""
        (first, last), (comes, goes) = self._periods, self._instance.presence(resource)
        if self.cranes and resource.origin is not None and first <= comes <= last:
            yield f"comes from {resource.origin!r} in {when(self._instance, comes, comes)}"
        if self.cranes and resource.destination is not None and first - 1 <= goes <= last:
            yield f"goes to {resource.destination!r} after {when(self._instance, goes, goes)}"

    def _crane_line(self, zone: Zone) -> str:
        block = "each period" if zone.per == 1 else f"each block of {zone.per} periods"
        line = f"{_zone(zone)} has max_moves {zone.max_moves} in {block}"
        limits, row = self.compiled.arrays.move_limits, self.compiled.cranes.index(zone)
        left = limits.ceiling[row, limits.block[row, self._span.start]]
        is_begun = left < min(zone.max_moves or 0, MAX_SIZE)
        return f"{line}, of which the frozen periods leave {left}" if is_begun else line

    def _location_line(self, at: Location) -> str | None:
        facts = [
            f"holds {number(limit.ceiling)}"
            if limit.rule == "capacity" and not at.hosts_work
            else f"has {_ceiling(limit)}"
            for limit in self.limits
            if limit.owner is at
        ]
        is_plain = not (self.separations or self.cranes or self.pins or at.limits)
        is_free = at.capacity is None and not any(at.name in x.locations for x in self.limits)
        if is_plain and is_free and at.stores_idle and at in self._idle_at:
            facts = facts or ["has no limit"]
        if at in self.closures:
            facts.append(f"is closed in {when_all(self._instance, self.closures[at])}")
        return f"{at.name!r} {' and '.join(facts)}" if facts else None


def _zone(zone: Zone) -> str:
    return f"the zone {zone.name!r} ({listed(zone.locations)})"


def _ceiling(limit: Limit) -> str:
    """`capacity 6`, or `a 'weight' limit of 40`."""
    if limit.load is None:
        return f"{limit.rule} {number(limit.ceiling)}"
    return f"a {limit.load!r} limit of {number(limit.ceiling)}"


def between(separation: Separation) -> str:
    """`'hot work' and 'flammable'`, or `any two things tagged 'crane'`."""
    one, other = separation.between
    return f"any two things tagged {one!r}" if one == other else f"{one!r} and {other!r}"


def pinned_to(instance: Instance, pin: Pin) -> str:
    """`'Yard' in periods 3-5`."""
    return f"{pin.location!r} in {when(instance, pin.start, pin.end)}"


def real_range(compiled: Compiled, start: int, stop: int) -> Range:
    """A span of the timeline as the instance's periods."""
    return compiled.timeline.starts[start], compiled.timeline.starts[stop] - 1


def closures(location: Location, first: int, last: int) -> list[Range]:
    """Those that touch these periods."""
    return [(a, b) for a, b in location.closed if a <= last and first <= b]


def when(instance: Instance, first: int, last: int) -> str:
    """`periods 3-5`, or with labels, `periods 3-5 (3 May to 5 May)`."""
    if not (labels := instance.period_labels):
        return during(first, last)
    dates = labels[first - 1] if first == last else f"{labels[first - 1]} to {labels[last - 1]}"
    return f"{during(first, last)} ({dates})"


def when_all(instance: Instance, ranges: Iterable[Range]) -> str:
    """`period 2 and periods 4-5`."""
    return " and ".join(when(instance, *periods) for periods in ranges)


def total(amounts: Iterable[tuple[float, int]]) -> float:
    """The sum of sizes times counts, as the user would work it out."""
    with exact_arithmetic():
        terms: list[Exact] = [exact(size) * count for size, count in amounts]
        return plain(sum(terms))


def number(amount: float) -> float:
    """An amount that prints as the user wrote it."""
    return total([(amount, 1)])


def bullets(lines: list[str]) -> list[str]:
    """A list, cut short if it is long."""
    if len(lines) > _LINES_SHOWN:
        lines = [*lines[: _LINES_SHOWN - 1], f"and {len(lines) - _LINES_SHOWN + 1} more"]
    return [f"- {line}" for line in lines]
