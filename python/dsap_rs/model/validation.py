"""Finds everything that is wrong with an instance, in one pass.

Whether the activities fit the workspaces, and the idle resources the depots, is the solver's
question: such an instance is well formed, and has no plan.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dsap_rs.model import fields
from dsap_rs.model.catalogue import Catalogue
from dsap_rs.model.parts import Activity, Location, Need, Resource
from dsap_rs.model.size import length_problems, size_problems
from dsap_rs.model.spans import totals
from dsap_rs.model.wording import during, listed, shown

if TYPE_CHECKING:
    from dsap_rs.model.instance import Instance

# Naming the activities takes a scan of the resource's uses, so it is done only this often.
_CLASHES_PER_RESOURCE = 10

# The start, end and count of a need, and its activity's name.
_Use = tuple[int, int, int, str]


def instance_problems(instance: "Instance") -> list[str]:
    """Each problem with its place, cause and remedy. `periods` may still be None."""
    return (
        length_problems(instance)
        or _Validation(instance).run()
        or list(size_problems(instance.locations, instance.resources, instance.activities))
    )


class _Validation:
    def __init__(self, instance: "Instance") -> None:
        self.instance = instance
        self.problems = problems = fields.complaints(instance, fields.INSTANCE_RULES)
        self.locations = Catalogue(
            "locations", instance.locations, Location, fields.LOCATION_RULES, problems
        )
        self.resources = Catalogue(
            "resources", instance.resources, Resource, fields.RESOURCE_RULES, problems
        )
        self.activities = Catalogue(
            "activities", instance.activities, Activity, fields.ACTIVITY_RULES, problems
        )
        self.horizon = self._horizon()
        self.uses: defaultdict[str, list[_Use]] = defaultdict(list)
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
        for index, resource in self.resources:
            for problem in (*self._resource_problems(resource), *self._clashes(resource)):
                self.resources.report(index, problem)
        return self.problems

    def _horizon(self) -> int | None:
        """The number of periods, or None if other problems leave it open."""
        if self.instance.periods is not None:
            return self.instance.periods if fields.PERIOD.accepts(self.instance.periods) else None
        sound = self.activities.sound.values()
        if not sound or len(sound) < len(self.instance.activities):
            return None
        return max(max(activity.start, activity.end) for activity in sound)

    def _top_problems(self) -> Iterator[str]:
        instance, labels = self.instance, self.instance.period_labels
        if instance.locations == ():
            yield "locations is empty; add the workspaces and depots"
        if instance.activities == () and instance.periods is None:
            yield "activities is empty, so the horizon is unknown; add activities or give periods"
        if isinstance(labels, tuple) and self.horizon not in (None, len(labels)):
            yield f"period_labels has {len(labels)} labels for {self.horizon} periods; match them"

    def _matrix_problems(self) -> Iterator[str]:
        matrix, locations = self.instance.distances, self.instance.locations
        if not isinstance(matrix, tuple) or not isinstance(locations, tuple):
            return
        size = len(locations)
        if len(matrix) != size:
            yield f"distances has {len(matrix)} rows for {size} locations; give one row each"
        for i, row in enumerate(matrix):
            if not isinstance(row, tuple):
                yield fields.LIST.complaint(f"distances[{i}]", row)
                continue
            if len(row) != size:
                yield f"distances[{i}] has {len(row)} entries for {size} locations; give one each"
            for j, distance in enumerate(row):
                if not fields.AMOUNT.accepts(distance):
                    yield fields.AMOUNT.complaint(f"distances[{i}][{j}]", distance)
                elif i == j and distance != 0 and len(row) == size:
                    yield f"distances[{i}][{j}] is {distance}, from a location to itself; make it 0"

    def _location_problems(self, location: Location) -> Iterator[str]:
        if location.kind == "workspace" and location.capacity is not None:
            yield "a workspace holds one activity and has no capacity; remove it or use a depot"
        if self.instance.distances is None and None in (location.x, location.y):
            yield "coordinates are missing; give x and y, or give the instance distances"

    def _resource_problems(self, resource: Resource) -> Iterator[str]:
        if resource.origin is not None and self.locations.lacks(resource.origin):
            yield f"origin: {self.locations.unknown(resource.origin)}"
        yield from self._choice_problems("depot", resource.depots or ())
        if resource.on_site and self.horizon and resource.on_site[1] > self.horizon:
            yield (
                f"on_site ends in period {resource.on_site[1]}, after the last period, "
                f"{self.horizon}; shorten it or raise periods"
            )
        pool_name, _, number = resource.name.rpartition("#")
        pool = self.resources.sound.get(pool_name)
        if pool and pool.count > 1 and _is_unit_number(number, pool.count):
            yield f"duplicate name, also that of a unit of {pool_name!r}; rename one"

    def _choice_problems(self, kind: str, names: tuple[str, ...]) -> Iterator[str]:
        for name in names:
            location = self.locations.sound.get(name)
            if self.locations.lacks(name):
                yield f"{kind}s: {self.locations.unknown(name)}"
            elif location and location.kind != kind:
                yield f"{kind}s: {name!r} is a {location.kind}; list only {kind}s"

    def _activity_problems(self, activity: Activity) -> Iterator[str]:
        if activity.end < activity.start:
            yield f"end {activity.end} is before start {activity.start}; correct one of them"
        elif self.horizon and activity.end > self.horizon:
            yield (
                f"end {activity.end} is after the last period, {self.horizon}; "
                "end it sooner or raise periods"
            )
        if activity.workspaces:
            yield from self._choice_problems("workspace", activity.workspaces)
        elif activity.workspaces is not None:
            yield "workspaces is empty; list at least one, or leave it out to allow all"
        for index, need in enumerate(activity.resources):
            for problem in self._book(activity, need):
                yield f"resources[{index}]: {problem}"

    def _book(self, activity: Activity, need: object) -> list[str]:
        """Add a need to `uses`, or return the reasons why it cannot be."""
        if not isinstance(need, Need):
            return [f"{shown(need)} is no need; give a resource's name, or a need with its fields"]
        if id(need) not in self.sound_need_ids:
            if faults := fields.complaints(need, fields.NEED_RULES):
                return faults
            if self.resources.lacks(need.name):
                return [self.resources.unknown(need.name)]
            self.sound_need_ids.add(id(need))
        resource = self.resources.sound.get(need.name)
        if resource is None or activity.end < activity.start:
            return []
        start, end = activity.span_of(need)
        if not (activity.start <= start <= activity.end and activity.start <= end <= activity.end):
            return [
                f"{need.name!r} is needed from period {start} to {end}, outside the activity's "
                f"{during(activity.start, activity.end)}; keep the need within them"
            ]
        if end < start:
            return [f"end {end} is before start {start}; correct one of them"]
        if resource.on_site and not resource.on_site[0] <= start <= end <= resource.on_site[1]:
            return [
                f"{need.name!r} is needed in {during(start, end)} but on site only in "
                f"{during(*resource.on_site)}; widen its on_site or move the need"
            ]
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
            yield (
                f"{units} units are needed in {during(start, end)}, by {listed(list(users))}, "
                f"but its count is {resource.count}; raise the count or change the activities"
            )
        if len(clashes) > _CLASHES_PER_RESOURCE:
            yield f"too many units are needed {len(clashes) - _CLASHES_PER_RESOURCE} more times"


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
