"""An answer to an instance: what it states, what that means for each unit, and what changed."""

import copy
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import pairwise
from operator import attrgetter
from typing import Any, Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import Fault, InputError, as_fault
from dsap_rs.limits import LAST_PERIOD
from dsap_rs.model import fields
from dsap_rs.model.fields import NAME, NUMBER, PERIOD, Rule, declare, optional
from dsap_rs.model.instance import Instance
from dsap_rs.model.parts import Activity
from dsap_rs.model.values import mapping, scalar, sequence, set_field, whole
from dsap_rs.model.wording import shown

# A stay's location, start, end and activity. Tuples are quicker to make, by the half million.
StayTuple = tuple[str, int, int, str | None]


@dataclass(frozen=True, slots=True, init=False)
class Stay:
    """A unit's time at one location, from period `start` to period `end` inclusive."""

    location: str = declare(NAME, "where the unit stands")
    start: int = declare(PERIOD, "its first period there")
    end: int = declare(PERIOD, "its last period there")
    activity: str | None = declare(
        optional(NAME), "the activity that it serves; without one it is idle", version=2
    )

    def __init__(
        self,
        location: str,
        start: SupportsIndex,
        end: SupportsIndex,
        *,
        activity: str | None = None,
    ) -> None:
        # A large plan has half a million stays, so plain values skip the conversions.
        set_field(self, "location", location if type(location) is str else scalar(location))
        set_field(self, "start", start if type(start) is int else whole(start))
        set_field(self, "end", end if type(end) is int else whole(end))
        set_field(self, "activity", None if activity is None else scalar(activity))


def _is_keyed_by_name(value: object) -> bool:
    return isinstance(value, Mapping) and all(map(fields.DERIVED_NAME.accepts, value))


def _stays(stays: Any) -> object:
    return tuple(stays) if type(stays) in (list, tuple) else sequence(stays, lambda stay: stay)


_PLACES = Rule(
    _is_keyed_by_name,
    "a mapping from activity names to workspaces",
    {"type": "object", "additionalProperties": NAME.schema},
    mapping,
)
_STAYS = Rule(
    _is_keyed_by_name,
    "a mapping from unit names to lists of stays",
    {"type": "object", "additionalProperties": fields.parts(Stay).schema},
    lambda units: mapping(units, _stays),
)


@dataclass(frozen=True, init=False, repr=False)
class Plan:
    """Where each activity runs and where each unit stands. `check` says whether it is right.

    In `version` 2 a stay without an activity is idle. In version 1 no stay names one, and a unit
    serves the activity that runs where it stands. So naming an activity makes a plan version 2.

    Raises:
        InputError: If a value has the wrong type.
    """

    activities: Mapping[str, str] = declare(_PLACES, "the workspace of each activity")
    resources: Mapping[str, tuple[Stay, ...]] = declare(
        _STAYS, "the stays of each unit, in period order"
    )
    cost: float = declare(NUMBER, "its whole cost, in the instance's own units")
    instance: str = declare(fields.TEXT, "the instance's name; it is not checked")
    status: Literal["feasible", "optimal"] = declare(fields.STATUS, '`"optimal"` if that is proved')
    lower_bound: float | None = declare(optional(NUMBER), "a cost that no plan can beat")
    version: int = declare(optional(fields.whole_number(1, 2)), "the format version")

    def __init__(
        self,
        activities: Mapping[str, str],
        resources: Mapping[str, Iterable[Stay]],
        cost: SupportsFloat,
        *,
        instance: str = "",
        status: str = "feasible",
        lower_bound: SupportsFloat | None = None,
        version: SupportsIndex | None = None,
    ) -> None:
        fields.fill(Plan, locals())
        problems = fields.complaints(self, fields.rules_of(Plan))
        if isinstance(self.activities, Mapping):
            problems.extend(_assignment_problems(self.activities))
        if isinstance(self.resources, Mapping):
            problems.extend(_stay_problems(self.resources))
        if problems:
            raise InputError(*problems)
        if self.version != 2:
            is_explicit = any(stay.activity for stays in self.resources.values() for stay in stays)
            set_field(self, "version", 2 if is_explicit else 1)

    def __repr__(self) -> str:
        return (
            f"<Plan for {self.instance!r}: {self.status}, cost {self.cost}, "
            f"{len(self.activities)} activities, {len(self.resources)} units>"
        )


def require_plan(plan: object, name: str = "plan") -> None:
    """Raise InputError if a caller passed something else as the argument `name`."""
    if not isinstance(plan, Plan):
        raise InputError(
            f"{name} must be a Plan, such as result.plan; dsap_rs.read_plan(path) reads one"
        )


def with_claims(plan: Plan, status: Literal["feasible", "optimal"], lower_bound: float) -> Plan:
    """As `dataclasses.replace`, without checking every stay again."""
    claimed = copy.copy(plan)
    set_field(claimed, "status", status)
    set_field(claimed, "lower_bound", lower_bound)
    return claimed


def _assignment_problems(activities: Mapping[str, object]) -> Iterator[str]:
    for name, workspace in activities.items():
        if not NAME.accepts(workspace):
            fault = NAME.complaint("the workspace", workspace, name)
            yield fault.within(f"activities[{name!r}]", "activities")


def _stay_problems(resources: Mapping[str, object]) -> Iterator[str]:
    good_names: set[str] = set()
    rules = fields.rules_of(Stay)
    for unit, stays in resources.items():
        if not isinstance(stays, tuple):
            yield fields.LIST.complaint(f"resources[{unit!r}]", stays, "resources", unit)
        elif not _are_sound(stays, good_names):
            for index, stay in enumerate(stays):
                if isinstance(stay, Stay):
                    faults = fields.complaints(stay, rules)
                else:
                    remedy = "give one with location, start and end"
                    faults = [Fault(f"{shown(stay)} is no stay", remedy)]
                for fault in map(as_fault, faults):
                    yield fault.within(f"resources[{unit!r}][{index}]", "resources", unit, index)


def _are_sound(stays: tuple[Any, ...], good_names: set[str]) -> bool:
    """The usual case, and quick to see. Each location's name is judged once."""
    for stay in stays:
        if not (
            type(stay) is Stay
            and type(stay.location) is str
            and type(stay.start) is type(stay.end) is int
            and 1 <= stay.start <= stay.end <= LAST_PERIOD
            and (stay.activity is None or NAME.accepts(stay.activity))
        ):
            return False
        if stay.location not in good_names:
            if not NAME.accepts(stay.location):
                return False
            good_names.add(stay.location)
    return True


def explicit_stays(instance: Instance, plan: Plan) -> Mapping[str, Sequence[Stay]]:
    """Each unit's stays as in version 2, whatever the plan's version: in use or idle."""
    if plan.version == 2:
        return plan.resources
    return {
        unit: [Stay(place, start, end, activity=name) for place, start, end, name in stays]
        for unit, stays in stay_tuples(instance, plan).items()
    }


def stay_tuples(
    instance: Instance, plan: Plan, hosted: Mapping[str, list[Activity]] | None = None
) -> dict[str, list[StayTuple]]:
    """Each unit's unbroken times in one place for one purpose, however the plan cut them up.

    A caller that has the `activities_by_place` passes them as `hosted`.
    """
    hosted = {} if plan.version > 1 else hosted or activities_by_place(instance, plan)
    hosts = {place: _hosts(activities) for place, activities in hosted.items()}
    return {unit: _joined(stays, hosts) for unit, stays in plan.resources.items()}


def activities_by_place(instance: Instance, plan: Plan) -> dict[str, list[Activity]]:
    """The activities that the plan puts in each location that can host work."""
    hosted: dict[str, list[Activity]] = {at.name: [] for at in instance.locations if at.hosts_work}
    for activity in instance.activities:
        if (place := plan.activities.get(activity.name, "")) in hosted:
            hosted[place].append(activity)
    return hosted


def _joined(
    stays: Sequence[Stay], hosts: Mapping[str, tuple[list[int], list[str | None]]]
) -> list[StayTuple]:
    """In the places of `hosts`, a stay is cut where the activity there changes, and serves it."""
    joined: list[StayTuple] = []
    was_at, until, served = None, 0, None
    for stay in stays:
        place, start, last, activity = stay.location, stay.start, stay.end, stay.activity
        while start <= last:
            end = last
            if place in hosts:
                lasts, names = hosts[place]
                index = bisect_left(lasts, start)
                activity = names[index]
                if lasts[index] < last:
                    end = lasts[index]
            if place == was_at and start == until + 1 and activity == served:
                start = joined.pop()[1]
            joined.append((place, start, end, activity))
            was_at, until, served, start = place, end, activity, end + 1
    return joined


def _hosts(activities: Sequence[Activity]) -> tuple[list[int], list[str | None]]:
    """Cuts all time at one place into ranges: the last period of each, and the activity in it.

    Where several run at once, it is the last in the instance's list.
    """
    lasts: list[int] = [0]
    names: list[str | None] = [None]
    running: list[tuple[int, int, str]] = []
    arrivals = sorted((a.start, -index, a.end, a.name) for index, a in enumerate(activities))
    if all(before[2] < after[0] for before, after in pairwise(arrivals)):
        # One at a time: the usual case, and quick.
        for start, _, end, name in arrivals:
            if lasts[-1] < start - 1:
                lasts.append(start - 1)
                names.append(None)
            lasts.append(end)
            names.append(name)
        return [*lasts, LAST_PERIOD], [*names, None]
    for start, rank, end, name in [*arrivals, (LAST_PERIOD + 1, 0, 0, "")]:
        # Give out the periods before this start.
        while lasts[-1] < start - 1:
            while running and running[0][1] <= lasts[-1]:
                heappop(running)
            _, last, host = running[0] if running else (0, LAST_PERIOD, None)
            if host == names[-1]:
                del lasts[-1], names[-1]
            lasts.append(min(last, start - 1))
            names.append(host)
        heappush(running, (rank, end, name))
    return lasts, names


@dataclass(frozen=True, slots=True)
class Change:
    """From `period` on, the activity or unit `name` is at `after` where it was at `before`."""

    name: str
    period: int
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.name}: {self.after} instead of {self.before}, from period {self.period}"


def changes(instance: Instance, old: Plan, new: Plan) -> tuple[Change, ...]:
    """The activities that moved, then the units' stays that changed other than by going along."""
    of_activities, of_units = [], []
    for activity in instance.activities:
        after = new.activities[activity.name]
        if (before := old.activities.get(activity.name, after)) != after:
            of_activities.append(Change(activity.name, activity.start, before, after))
    for unit, stays in stay_tuples(instance, new).items():
        earlier = _joined(old.resources.get(unit, ()), {})
        periods = sorted({start for _, start, _, _ in (*earlier, *stays)})
        previous = None
        for period, (was, _), (now, served) in zip(
            periods, _standing(earlier, periods), _standing(stays, periods), strict=True
        ):
            goes_along = served is not None and old.activities.get(served) == was
            if was and now and was != now and (was, now) != previous and not goes_along:
                of_units.append(Change(unit, period, was, now))
            previous = was, now
    by_period = attrgetter("period")
    return (*sorted(of_activities, key=by_period), *sorted(of_units, key=by_period))


def _standing(
    stays: Sequence[StayTuple], periods: Sequence[int]
) -> Iterator[tuple[str | None, str | None]]:
    """A unit's place and activity in each of `periods`, which rise and hold every start."""
    by_start = {stay[1]: stay for stay in stays}
    current: StayTuple = ("", 0, 0, None)
    for period in periods:
        place, _, end, activity = current = by_start.get(period, current)
        yield (place, activity) if period <= end else (None, None)
