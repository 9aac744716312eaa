"""When everything starts: a scheduler's answer, and an instance but for its locations."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.limits import LATEST_TIME
from dsap_rs.model import fields
from dsap_rs.model.catalogue import Catalogue
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.fields import NUMBER, Rule, list_of, optional, whole_number
from dsap_rs.model.parts import Activity, Need, Resource, as_resource
from dsap_rs.model.size import length_problems
from dsap_rs.model.wording import shown

_TIME = whole_number(0, LATEST_TIME)
_TIMES = list_of(_TIME, "a list of whole times from 0")
_SCHEDULE_RULES = {
    "name": fields.TEXT,
    "starts": Rule(
        lambda value: _TIMES.accepts(value) or list_of(_TIMES, "").accepts(value),
        f"{_TIMES.wanted}, or such a list for each job",
    ),
    "objective": NUMBER,
    "status": fields.one_of("feasible", "optimal"),
    "lower_bound": optional(NUMBER),
    "capacities": optional(list_of(_TIME, "a list of whole numbers from 0")),
    "scenarios": fields.LIST,
    "resources": fields.LIST,
    "activities": fields.LIST,
}
# A schedule may outgrow an instance's limits. They apply once it is given a site.
_PERIOD = _COUNT = whole_number(1, LATEST_TIME)
_RESOURCE_RULES = fields.RESOURCE_RULES | {"name": fields.DERIVED_NAME, "count": _COUNT}
_ACTIVITY_RULES = fields.ACTIVITY_RULES | {
    "name": fields.DERIVED_NAME,
    "start": _PERIOD,
    "end": _PERIOD,
}
_NEED_RULES = fields.NEED_RULES | {"name": fields.DERIVED_NAME}
_SCENARIO_RULES = {
    "name": fields.NAME,
    "starts": _TIMES,
    "makespan": _TIME,
    "cost": NUMBER,
    "ideal_cost": optional(NUMBER),
    "regret": optional(NUMBER),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario:
    """How a project turns out in one of its scenarios, with the capacities chosen for all.

    Attributes:
        cost: That of the capacities, plus any penalty for lateness.
        ideal_cost: The least found for capacities that are chosen for this scenario alone.
        regret: `cost` less `ideal_cost`.
    """

    name: str
    starts: tuple[int, ...]
    makespan: int
    cost: float
    ideal_cost: float | None = None
    regret: float | None = None

    def __post_init__(self) -> None:
        set_field(self, "starts", sequence(self.starts, whole))


@dataclass(frozen=True, init=False, repr=False)
class Schedule:
    """Start times and what they achieve. `dsap_rs.schedule.check` says whether they are right.

    Attributes:
        starts: Times from 0, in the input's order; for a shop, a tuple for each job.
        status: `"optimal"` only if that is proved.
        capacities: The units of each resource, in the input's order, where they were chosen.
        scenarios: A project's. `starts` and `activities` are those of the likeliest.
        resources, activities: The work as space allocation sees it. What starts at time 0
            begins in period 1, and what takes no time is left out.

    Raises:
        InputError: If a field is malformed.
    """

    starts: tuple[Any, ...]
    objective: float
    name: str
    status: Literal["feasible", "optimal"]
    lower_bound: float | None
    capacities: tuple[int, ...] | None
    scenarios: tuple[Scenario, ...]
    resources: tuple[Resource, ...]
    activities: tuple[Activity, ...]

    def __init__(
        self,
        starts: Iterable[SupportsIndex] | Iterable[Iterable[SupportsIndex]],
        objective: SupportsFloat,
        *,
        name: str = "unnamed",
        status: str = "feasible",
        lower_bound: SupportsFloat | None = None,
        capacities: Iterable[SupportsIndex] | None = None,
        scenarios: Iterable[Scenario] = (),
        resources: Iterable[Resource] = (),
        activities: Iterable[Activity] = (),
    ) -> None:
        set_field(self, "starts", sequence(starts, lambda start: sequence(whole(start), whole)))
        set_field(self, "objective", scalar(objective))
        set_field(self, "name", scalar(name))
        set_field(self, "status", scalar(status))
        set_field(self, "lower_bound", scalar(lower_bound))
        set_field(self, "capacities", sequence(capacities, whole))
        set_field(self, "scenarios", sequence(scenarios))
        set_field(self, "resources", sequence(resources, as_resource))
        set_field(self, "activities", sequence(activities))
        if problems := self._problems():
            raise InputError(*problems)

    def __repr__(self) -> str:
        return f"<Schedule for {self.name!r}: {self.status}, objective {self.objective}>"

    def _problems(self) -> list[str]:
        if too_long := length_problems(self):
            return too_long
        problems = fields.complaints(self, _SCHEDULE_RULES)
        Catalogue("scenarios", self.scenarios, Scenario, _SCENARIO_RULES, problems)
        Catalogue("resources", self.resources, Resource, _RESOURCE_RULES, problems)
        work = Catalogue("activities", self.activities, Activity, _ACTIVITY_RULES, problems)
        for index, activity in work:
            for need in activity.resources:
                if isinstance(need, Need):
                    faults = fields.complaints(need, _NEED_RULES)
                else:
                    faults = [f"{shown(need)} is no need; give a resource's name"]
                for fault in faults:
                    work.report(index, f"resources: {fault}")
        return problems
