"""An answer to an instance."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.limits import LAST_PERIOD
from dsap_rs.model import fields
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.frozen_map import FrozenMap
from dsap_rs.model.wording import shown


@dataclass(frozen=True, slots=True, init=False)
class Stay:
    """A unit's time at one location, from period `start` to period `end` inclusive."""

    location: str
    start: int
    end: int

    def __init__(self, location: str, start: SupportsIndex, end: SupportsIndex) -> None:
        # A large plan has half a million stays, so plain values skip the conversions.
        set_field(self, "location", location if type(location) is str else scalar(location))
        set_field(self, "start", start if type(start) is int else whole(start))
        set_field(self, "end", end if type(end) is int else whole(end))


@dataclass(frozen=True, init=False, repr=False)
class Plan:
    """Where each activity runs and where each unit stands. `check` says whether it is right.

    Attributes:
        activities: Each activity's workspace.
        resources: Each unit's stays, in period order. See `Resource.units` for the names.
        cost: The travel cost, in the instance's units.
        instance: The name of the instance that it answers.
        status: "optimal" only if that is proved.
        lower_bound: A cost that no plan can beat, if one is known.

    Raises:
        InputError: If a value has the wrong type.
    """

    activities: Mapping[str, str]
    resources: Mapping[str, tuple[Stay, ...]]
    cost: float
    instance: str
    status: Literal["feasible", "optimal"]
    lower_bound: float | None

    def __init__(
        self,
        activities: Mapping[str, str],
        resources: Mapping[str, Iterable[Stay]],
        cost: SupportsFloat,
        *,
        instance: str = "",
        status: str = "feasible",
        lower_bound: SupportsFloat | None = None,
    ) -> None:
        set_field(self, "activities", _frozen(activities, scalar))
        set_field(self, "resources", _frozen(resources, _stays))
        set_field(self, "cost", scalar(cost))
        set_field(self, "instance", scalar(instance))
        set_field(self, "status", scalar(status))
        set_field(self, "lower_bound", scalar(lower_bound))
        problems = fields.complaints(self, _PLAN_RULES)
        if isinstance(self.activities, Mapping):
            problems.extend(_assignment_problems(self.activities))
        if isinstance(self.resources, Mapping):
            problems.extend(_stay_problems(self.resources))
        if problems:
            raise InputError(*problems)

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


def _is_keyed_by_name(value: object) -> bool:
    return isinstance(value, Mapping) and all(map(fields.DERIVED_NAME.accepts, value))


_PLAN_RULES = {
    "activities": fields.Rule(_is_keyed_by_name, "a mapping from activity names to workspaces"),
    "resources": fields.Rule(_is_keyed_by_name, "a mapping from unit names to lists of stays"),
    "cost": fields.NUMBER,
    "instance": fields.TEXT,
    "status": fields.one_of("feasible", "optimal"),
    "lower_bound": fields.optional(fields.NUMBER),
}
_STAY_RULES = {"location": fields.NAME, "start": fields.PERIOD, "end": fields.PERIOD}


def _frozen(mapping: object, convert: Callable[[Any], object]) -> object:
    if not isinstance(mapping, Mapping):
        return mapping
    return FrozenMap((scalar(key), convert(value)) for key, value in mapping.items())


def _stays(stays: Any) -> object:
    return tuple(stays) if type(stays) in (list, tuple) else sequence(stays, lambda stay: stay)


def _assignment_problems(activities: Mapping[str, object]) -> Iterator[str]:
    for name, workspace in activities.items():
        if not fields.NAME.accepts(workspace):
            yield f"activities[{name!r}]: {fields.NAME.complaint('the workspace', workspace)}"


def _stay_problems(resources: Mapping[str, object]) -> Iterator[str]:
    good_names: set[str] = set()
    for unit, stays in resources.items():
        if not isinstance(stays, tuple):
            yield fields.LIST.complaint(f"resources[{unit!r}]", stays)
            continue
        if _are_sound(stays, good_names):
            continue
        for index, stay in enumerate(stays):
            if isinstance(stay, Stay):
                faults = fields.complaints(stay, _STAY_RULES)
            else:
                faults = [f"{shown(stay)} is no stay; give one with location, start and end"]
            for fault in faults:
                yield f"resources[{unit!r}][{index}]: {fault}"


def _are_sound(stays: tuple[Any, ...], good_names: set[str]) -> bool:
    """The usual case, and quick to see. Each location's name is judged once."""
    for stay in stays:
        if not (
            type(stay) is Stay
            and type(stay.location) is str
            and type(stay.start) is type(stay.end) is int
            and 1 <= stay.start <= stay.end <= LAST_PERIOD
        ):
            return False
        if stay.location not in good_names:
            if not fields.NAME.accepts(stay.location):
                return False
            good_names.add(stay.location)
    return True
