"""When everything starts: a scheduler's answer, and an instance but for its locations."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.limits import LATEST_TIME, length_problems
from dsap_rs.model import fields
from dsap_rs.model.fields import NUMBER, Rule, declare, list_of, optional, parts, rules_of
from dsap_rs.model.parts import Activity, Need, Resource
from dsap_rs.model.validation import Catalogue, need_problems
from dsap_rs.model.values import sequence, set_field, whole
from dsap_rs.model.wording import item_problem

_TIME = fields.whole_number(0, LATEST_TIME)
_TIMES = list_of(_TIME, "a list of whole times from 0")
_TIMES_BY_JOB = list_of(_TIMES, "")
_STARTS = Rule(
    lambda value: _TIMES.accepts(value) or _TIMES_BY_JOB.accepts(value),
    f"{_TIMES.wanted}, or such a list for each job",
    {"anyOf": [_TIMES.schema, _TIMES_BY_JOB.schema]},
    lambda starts: sequence(starts, lambda start: sequence(whole(start), whole)),
)
_CAPACITIES = optional(replace(_TIMES, wanted="a list of whole numbers from 0"))
# A schedule may outgrow an instance's limits. They apply once it is given a site.
_LARGE = fields.whole_number(1, LATEST_TIME)
PART_RULES: dict[type, dict[str, Rule]] = {
    Resource: rules_of(Resource) | {"name": fields.DERIVED_NAME, "count": _LARGE},
    Activity: rules_of(Activity) | {"name": fields.DERIVED_NAME, "start": _LARGE, "end": _LARGE},
    Need: rules_of(Need) | {"name": fields.DERIVED_NAME},
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario:
    """How a project turns out in one of its scenarios, with the capacities chosen for all."""

    name: str = declare(fields.NAME, "the scenario's name in the project")
    starts: tuple[int, ...] = declare(_TIMES, "times from 0, in the input's order")
    makespan: int = declare(_TIME, "the time at which the last activity ends")
    cost: float = declare(NUMBER, "that of the capacities, plus any penalty for lateness")
    ideal_cost: float | None = declare(
        optional(NUMBER), "the least found with capacities for it alone", default=None
    )
    regret: float | None = declare(optional(NUMBER), "`cost` less `ideal_cost`", default=None)

    def __post_init__(self) -> None:
        set_field(self, "starts", sequence(self.starts, whole))


@dataclass(frozen=True, init=False, repr=False)
class Schedule:
    """Start times and what they achieve. `dsap_rs.schedule.check` says whether they are right.

    `resources` and `activities` are the work as space allocation sees it: what starts at time 0
    begins in period 1, and what takes no time is left out. With `scenarios`, they and `starts` are
    those of the likeliest.

    Raises:
        InputError: If a field is malformed.
    """

    starts: tuple[Any, ...] = declare(
        _STARTS, "times from 0, in the input's order; for a job shop, a list for each job"
    )
    objective: float = declare(NUMBER, "the value of what was minimised")
    name: str = declare(fields.TEXT, "for the reader")
    status: Literal["feasible", "optimal"] = declare(fields.STATUS, '`"optimal"` if that is proved')
    lower_bound: float | None = declare(optional(NUMBER), "a value that none can beat")
    capacities: tuple[int, ...] | None = declare(
        _CAPACITIES, "the units of each resource, in the input's order, where chosen"
    )
    scenarios: tuple[Scenario, ...] = declare(parts(Scenario), "those of a project")
    resources: tuple[Resource, ...] = declare(parts(Resource, Resource), "as in an instance")
    activities: tuple[Activity, ...] = declare(parts(Activity), "as in an instance")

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
        fields.fill(Schedule, locals())
        if problems := self._problems():
            raise InputError(*problems)

    def __repr__(self) -> str:
        return f"<Schedule for {self.name!r}: {self.status}, objective {self.objective}>"

    def _problems(self) -> list[str]:
        if too_long := length_problems(self):
            return too_long
        problems = fields.complaints(self, rules_of(Schedule))
        Catalogue("scenarios", self.scenarios, Scenario, rules_of(Scenario), problems)
        Catalogue("resources", self.resources, Resource, PART_RULES[Resource], problems)
        work = Catalogue("activities", self.activities, Activity, PART_RULES[Activity], problems)
        for index, activity in work:
            for position, need in enumerate(activity.resources):
                for fault in need_problems(need, PART_RULES[Need]):
                    work.report(index, item_problem("resources", position, None, fault))
        return problems
