"""Finds everything that is wrong with an instance, in one pass.

Whether the activities and the idle units fit the locations is the solver's question: an instance
in which they do not is well formed, and has no plan.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from dsap_rs.errors import Fault
from dsap_rs.limits import LAST_PERIOD, OUTLINE_CORNERS, length_problems
from dsap_rs.model.fields import AMOUNT, LIST, PERIOD, Rule, complaints, declared, rules_of
from dsap_rs.model.parts import (
    Activity,
    Drawing,
    Flow,
    Location,
    Need,
    Pin,
    Resource,
    Separation,
    Zone,
)
from dsap_rs.model.validation import (
    Catalogue,
    need_problems,
    pin_contradictions,
    shape_problems,
    shared_levels,
    wrong_type,
)
from dsap_rs.model.values import totals
from dsap_rs.model.wording import duplicate_name, during, item_problem, listed

# Naming the activities takes a scan of the resource's uses, so it is done only this often.
_CLASHES_PER_RESOURCE = 10

_NOT_AT_A_GATE = ("capacity", "max_activities", "closed", "limits", "rent")

# The start, end and count of a need, and its activity's name.
_Use = tuple[int, int, int, str]
_Span = tuple[int, int]

# The time on site of a resource that never comes.
NEVER = (1, 0)
Part = TypeVar("Part", Location, Resource, Activity, Zone)
Item = TypeVar("Item")


def instance_problems(instance: Any, rules: Mapping[str, Rule]) -> list[str]:
    """A `Fault` for each mistake in an `Instance` under construction.

    Its fields may hold anything, and `rules` judge the top-level ones. `periods` may be None.
    """
    too_long = length_problems(instance) or _corner_problems(instance.locations)
    return too_long or _Validation(instance, rules).run()


def _corner_problems(locations: object) -> list[str]:
    items = locations if isinstance(locations, tuple) else ()
    outlines = (getattr(at, "outline", None) for at in items)
    return list(OUTLINE_CORNERS.problems(sum(len(o) for o in outlines if isinstance(o, tuple))))


class _Validation:
    def __init__(self, instance: Any, rules: Mapping[str, Rule]) -> None:
        self.instance = instance
        self.problems = complaints(instance, rules)
        self.locations = self._catalogue("locations", Location)
        self.resources = self._catalogue("resources", Resource)
        self.activities = self._catalogue("activities", Activity)
        self.horizon = self._horizon()
        self.uses: defaultdict[str, list[_Use]] = defaultdict(list)
        self.knows_all_uses = False
        # Activities share their plain needs, so each object is examined once.
        self.sound_need_ids: set[int] = set()

    def run(self) -> list[str]:
        self.problems.extend(self._top_problems())
        self.problems.extend(self._matrix_problems())
        for index, location in self.locations:
            for problem in self._location_problems(location):
                self.locations.report(index, problem)
        for index, activity in self.activities:
            for problem in self._activity_problems(activity):
                self.activities.report(index, problem)
        self.knows_all_uses = not self.problems
        for index, resource in self.resources:
            for problem in (*self._resource_problems(resource), *self._clashes(resource)):
                self.resources.report(index, problem)
        self._judge("flows", Flow, self._flow_problems)
        zones = self._catalogue("zones", Zone)
        for index, zone in zones:
            for problem in self._zone_problems(zone):
                zones.report(index, problem)
        self._judge("separations", Separation, lambda _: ())
        self.problems.extend(pin_contradictions(self._judge("pins", Pin, self._pin_problems)))
        self.problems.extend(shared_levels(self._judge("drawing", Drawing, lambda _: ())))
        return self.problems

    def _judge(
        self, title: str, part: type[Item], further: Callable[[Item], Iterable[str]]
    ) -> dict[int, Item]:
        """Check a list of items without names, and return the sound ones by position."""
        items, sound = getattr(self.instance, title), {}
        kind: type = part
        for index, item in enumerate(items if LIST.accepts(items) else ()):
            if isinstance(item, part):
                faults = complaints(item, rules_of(kind)) or list(further(item))
            else:
                faults = [wrong_type(item, part.__name__.lower())]
            self.problems += (item_problem(title, index, None, fault) for fault in faults)
            if not faults:
                sound[index] = item
        return sound

    def _catalogue(self, title: str, part: type[Part]) -> Catalogue[Part]:
        kind: type = part
        return Catalogue(title, getattr(self.instance, title), part, rules_of(kind), self.problems)

    def _horizon(self) -> int | None:
        """The number of periods, or None if other problems leave it open."""
        if self.instance.periods is not None:
            return self.instance.periods if PERIOD.accepts(self.instance.periods) else None
        sound = self.activities.sound.values()
        if not sound or len(sound) < len(self.instance.activities):
            return None
        return max(max(activity.start, activity.end) for activity in sound)

    def _top_problems(self) -> Iterator[str]:
        instance, labels = self.instance, self.instance.period_labels
        if instance.locations == ():
            yield Fault("locations is empty", "add the workspaces and depots", "locations")
        if instance.activities == () and instance.periods is None:
            cause = "activities is empty, so the horizon is unknown"
            yield Fault(cause, "add activities or give periods", "activities")
        if isinstance(labels, tuple) and self.horizon not in (None, len(labels)):
            cause = f"period_labels has {len(labels)} labels for {self.horizon} periods"
            yield Fault(cause, "match them", "period_labels")

    def _matrix_problems(self) -> Iterator[str]:
        matrix, locations = self.instance.distances, self.instance.locations
        if not isinstance(matrix, tuple) or not isinstance(locations, tuple):
            return
        size = len(locations)
        if len(matrix) != size:
            cause = f"distances has {len(matrix)} rows for {size} locations"
            yield Fault(cause, "give one row each", "distances")
        for i, row in enumerate(matrix):
            if not isinstance(row, tuple):
                yield LIST.complaint(f"distances[{i}]", row, "distances", i)
                continue
            if len(row) != size:
                cause = f"distances[{i}] has {len(row)} entries for {size} locations"
                yield Fault(cause, "give one each", "distances", i)
            for j, distance in enumerate(row):
                if not AMOUNT.accepts(distance):
                    yield AMOUNT.complaint(f"distances[{i}][{j}]", distance, "distances", i, j)
                elif i == j and distance != 0 and len(row) == size:
                    cause = f"distances[{i}][{j}] is {distance}, from a location to itself"
                    yield Fault(cause, "make it 0", "distances", i, j)

    def _location_problems(self, location: Location) -> Iterator[str]:
        if location.kind == "depot" and location.max_activities != 1:
            cause = "a depot holds no activities, so it has no max_activities"
            yield Fault(cause, "remove it, or make the kind 'both'", "max_activities")
        for field in _NOT_AT_A_GATE if location.kind == "gate" else ():
            if getattr(location, field) not in (None, declared(Location)[field].default):
                cause = f"nothing stands at a gate, so {field} does not apply"
                yield Fault(cause, "remove it; to limit traffic, give a zone max_moves", field)
        yield from shape_problems(location)
        if None in (location.x, location.y):
            field = "x" if location.x is None else "y"
            if self.instance.distances is None:
                remedy = "give x and y, or give the instance distances"
                yield Fault("coordinates are missing", remedy, field)
            elif location.width or location.z:
                cause = f"{'width' if location.width else 'z'} means nothing without coordinates"
                yield Fault(cause, "give x and y, or remove it", field)

    def _resource_problems(self, resource: Resource) -> Iterator[str]:
        for field, place in (("origin", resource.origin), ("destination", resource.destination)):
            if place is not None and self.locations.lacks(place):
                yield self.locations.unknown(place, field)
        yield from self._choice_problems("depots", resource.depots or (), "depot")
        first, last = resource.on_site or (1, 1)
        verb, period = ("ends", last) if isinstance(last, int) else ("starts", first)
        if self.horizon and isinstance(period, int) and period > self.horizon:
            cause = f"on_site {verb} in period {period}, after the last period, {self.horizon}"
            yield Fault(cause, "shorten it or raise periods", "on_site")
        if pool := self._pool_of(resource.name):
            yield duplicate_name(f"a unit of {pool.name!r}")

    def _pool_of(self, unit: str) -> Resource | None:
        """The resource with several units of which this is one."""
        name, _, number = unit.rpartition("#")
        pool = self.resources.sound.get(name)
        return pool if pool and pool.count > 1 and _is_unit_number(number, pool.count) else None

    def _choice_problems(self, field: str, names: Iterable[str], kind: str) -> Iterator[str]:
        """The `names` in a field must be of locations that can serve as a `kind`."""
        for name in names:
            location = self.locations.sound.get(name)
            if self.locations.lacks(name):
                yield self.locations.unknown(name, field)
            elif location and location.kind not in (kind, "both"):
                cause = f"{name!r} is a {location.kind}"
                yield Fault(cause, f"list only {kind}s", field, place=field)

    def _activity_problems(self, activity: Activity) -> Iterator[str]:
        if activity.end < activity.start:
            yield _reversed_range(activity.start, activity.end)
        elif self.horizon and activity.end > self.horizon:
            cause = f"end {activity.end} is after the last period, {self.horizon}"
            yield Fault(cause, "end it sooner or raise periods", "end")
        if activity.workspaces:
            yield from self._choice_problems("workspaces", activity.workspaces, "workspace")
        elif activity.workspaces is not None:
            cause = "workspaces is empty, and this release does not support work without a place"
            yield Fault(cause, "list at least one, or leave it out to allow all", "workspaces")
        if activity.place_costs:
            yield from self._choice_problems("place_costs", activity.place_costs, "workspace")
        for index, need in enumerate(activity.resources):
            for problem in self._book(activity, need):
                yield item_problem("resources", index, None, problem)

    def _flow_problems(self, flow: Flow) -> Iterator[str]:
        for key, name in (("from", flow.source), ("to", flow.target)):
            if self.activities.lacks(name):
                yield self.activities.unknown(name, key)

    def _zone_problems(self, zone: Zone) -> Iterator[str]:
        if not zone.locations:
            yield Fault("locations is empty", "list at least one, or remove the zone", "locations")
        for name, times in Counter(zone.locations).items():
            if self.locations.lacks(name):
                yield self.locations.unknown(name, "locations")
            elif times > 1:
                yield Fault(f"locations has {name!r} more than once", "keep one", "locations")

    def _pin_problems(self, pin: Pin) -> Iterator[str]:
        if self.locations.lacks(pin.location):
            yield self.locations.unknown(pin.location, "location")
        elif (location := self.locations.sound.get(pin.location)) and location.kind == "gate":
            cause = f"{pin.location!r} is a gate, where nothing stands"
            yield Fault(cause, "pin it elsewhere, or use origin or destination", "location")
        if pin.end < pin.start:
            yield _reversed_range(pin.start, pin.end)
        resource = self._pool_of(pin.unit) or self.resources.sound.get(pin.unit)
        owner = self.resources.sound.get(pin.unit.rpartition("#")[0])
        if resource and (resource.count == 1 or resource.name != pin.unit):
            yield from self._pin_time_problems(pin, resource)
        elif named := resource or (owner if self.resources.lacks(pin.unit) else None):
            units = f"one of {named.name + '#1'!r} to {f'{named.name}#{named.count}'!r}"
            remedy = f"write {units if named.count > 1 else repr(named.name)}"
            cause = f"{pin.unit!r} is not a unit, as the count of {named.name!r} is {named.count}"
            yield Fault(cause, remedy, "unit")
        elif self.resources.lacks(pin.unit) and self.resources.lacks(pin.unit.rpartition("#")[0]):
            yield self.resources.unknown(re.sub(r"#\d+$", "", pin.unit), "unit")

    def _pin_time_problems(self, pin: Pin, resource: Resource) -> Iterator[str]:
        on_site = resource.on_site or (1, self.horizon or LAST_PERIOD)
        if not self.knows_all_uses and any(isinstance(end, str) for end in on_site):
            return
        first, last = time_on_site(on_site, self._times_in_use.get(resource.name))
        if (first, last) == NEVER:
            cause = f"no activity needs {resource.name!r}, so it never comes on site"
            yield Fault(cause, "remove the pin, or give on_site as periods", "unit")
        elif pin.start < first or last < pin.end:
            cause = (
                f"{pin.unit!r} is pinned in {during(pin.start, pin.end)} but on site only in "
                f"{during(first, last)}"
            )
            remedy = (
                f"move the pin, or {'widen its on_site' if resource.on_site else 'raise periods'}"
            )
            yield Fault(cause, remedy, "start" if pin.start < first else "end")

    @cached_property
    def _times_in_use(self) -> dict[str, _Span]:
        used = ((name, uses) for name, uses in self.uses.items() if uses)
        return {name: (min(uses)[0], max(use[1] for use in uses)) for name, uses in used}

    def _book(self, activity: Activity, need: Need) -> list[str]:
        """Add a need to `uses`, or return the reasons why it cannot be."""
        if id(need) not in self.sound_need_ids:
            if faults := need_problems(need, rules_of(Need)):
                return faults
            if self.resources.lacks(need.name):
                return [self.resources.unknown(need.name)]
            self.sound_need_ids.add(id(need))
        resource = self.resources.sound.get(need.name)
        if resource is None or activity.end < activity.start:
            return []
        start, end = activity.span_of(need)
        if not (activity.start <= start <= activity.end and activity.start <= end <= activity.end):
            cause = (
                f"{need.name!r} is needed from period {start} to {end}, outside the activity's "
                f"{during(activity.start, activity.end)}"
            )
            return [Fault(cause, "keep the need within them")]
        if end < start:
            return [_reversed_range(start, end)]
        if resource.on_site:
            first, last = time_on_site(resource.on_site, (start, end))
            if start < first or last < end:
                when = _stated_time(resource.on_site)
                cause = f"{need.name!r} is needed in {during(start, end)} but on site only {when}"
                return [Fault(cause, "widen its on_site or move the need")]
        self.uses[need.name].append((start, end, need.count, activity.name))
        return []

    def _clashes(self, resource: Resource) -> Iterator[str]:
        uses = sorted(self.uses[resource.name])
        if _come_one_by_one(uses, resource.count):
            return
        demand = totals((start, end, count) for start, end, count, _ in uses)
        clashes = [(start, end, units) for start, end, units in demand if units > resource.count]
        for start, end, units in clashes[:_CLASHES_PER_RESOURCE]:
            users = dict.fromkeys(
                name for first, last, _, name in uses if first <= end and start <= last
            )
            cause = (
                f"{units} units are needed in {during(start, end)}, by {listed(list(users))}, "
                f"but the count of {resource.name!r} is {resource.count}"
            )
            yield Fault(cause, "raise the count or change the activities", "count")
        if (more := len(clashes) - _CLASHES_PER_RESOURCE) > 0:
            yield Fault(f"too many units are needed {more} more times", "", "count")


def time_on_site(on_site: tuple[int | str, int | str], in_use: _Span | None) -> _Span:
    """Put periods for the words in `on_site`, from the first and last in which it is `in_use`."""
    first, last = on_site
    if isinstance(first, int) and isinstance(last, int):
        return first, last
    if in_use is None:
        return NEVER
    return (
        first if isinstance(first, int) else in_use[0],
        last if isinstance(last, int) else in_use[1],
    )


def _stated_time(on_site: tuple[int | str, int | str]) -> str:
    first, last = on_site
    if isinstance(first, int) and isinstance(last, int):
        return f"in {during(first, last)}"
    return f"from period {first}" if isinstance(first, int) else f"until period {last}"


def _reversed_range(start: int, end: int) -> Fault:
    return Fault(f"end {end} is before start {start}", "correct one of them", "end")


def _come_one_by_one(uses: list[_Use], units: int) -> bool:
    """The usual case, and quick to see: no use is too large or overlaps the one before it."""
    busy_until = 0
    for start, end, count, _ in uses:
        if start <= busy_until or count > units:
            return False
        busy_until = end
    return True


def _is_unit_number(text: str, count: int) -> bool:
    # Comparing digit strings by length first orders them as numbers, however long they are.
    is_numeral = text.isascii() and text.isdigit() and not text.startswith("0")
    return is_numeral and (len(text), text) <= (len(str(count)), str(count))
