"""A project and its parts. The parts accept any values; `Project` validates them together."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.exact import exact, exact_arithmetic, plain
from dsap_rs.model.frozen_map import FrozenMap
from dsap_rs.model.wording import Speller, listed, shown
from dsap_rs.schedule.kind import Problem
from dsap_rs.search.arguments import ArgumentError

Objective = Literal["makespan", "cost", "regret", "mean-variance"]


@dataclass(frozen=True, slots=True, init=False)
class Task:
    """An activity that is yet to be scheduled. It runs without a break.

    Attributes:
        duration: In periods; 0 is a milestone. A mapping gives one for each scenario, by name.
        predecessors: The activities that must end before it starts.
        needs: The units it takes of each resource. A list of names means one of each.
    """

    name: str
    duration: int | Mapping[str, int]
    predecessors: tuple[str, ...]
    needs: Mapping[str, int]

    def __init__(
        self,
        name: str,
        duration: SupportsIndex | Mapping[str, SupportsIndex],
        predecessors: Iterable[str] = (),
        needs: Mapping[str, SupportsIndex] | Iterable[str] = (),
    ) -> None:
        set_field(self, "name", scalar(name))
        set_field(self, "duration", _frozen(duration, whole))
        set_field(self, "predecessors", sequence(predecessors))
        set_field(self, "needs", _frozen(_counted(needs), whole))


@dataclass(frozen=True, slots=True, init=False)
class Pool:
    """Interchangeable units of one resource, which are free again when an activity ends.

    Attributes:
        capacity: The units at hand. It applies when there is no deadline.
        cost: What it costs to have units for the whole project. It applies under a deadline.
            A number is the cost of each unit. Steps are (units, total cost) pairs: with
            `[(2, 100), (5, 180)]` up to 2 units cost 100 and up to 5 cost 180. The last step
            repeats, so up to 8 cost 260.
    """

    name: str
    capacity: int | None
    cost: float | tuple[tuple[int, float], ...] | None

    def __init__(
        self,
        name: str,
        capacity: SupportsIndex | None = None,
        *,
        cost: SupportsFloat | Iterable[Iterable[SupportsFloat]] | None = None,
    ) -> None:
        set_field(self, "name", scalar(name))
        set_field(self, "capacity", whole(capacity))
        set_field(self, "cost", sequence(scalar(cost), lambda step: sequence(step, whole)))

    def cost_of(self, units: int) -> float:
        """What it costs to have that many units. Having none is free."""
        if self.cost is None or units <= 0:
            return 0
        steps = self.cost if isinstance(self.cost, tuple) else ((1, self.cost),)
        for most, total in steps:
            if units <= most:
                return total
        (fewer, lower), (most, total) = ((0, 0), *steps)[-2:]
        repeats = -((most - units) // (most - fewer))
        with exact_arithmetic():
            return plain(exact(total) + repeats * (exact(total) - exact(lower)))


@dataclass(frozen=True, init=False, repr=False)
class Project(Problem):
    """Activities to schedule and the resources they share. It is always well formed.

    Attributes:
        deadline: The periods allowed. Without one, the aim is the shortest makespan within the
            capacities. With one, the capacities are chosen, at least cost.
        scenarios: Each scenario's probability, by name. By default those that the durations
            name, all equally likely. They share the capacities, and each has its own schedule.
        objective: It follows from the deadline, except that scenarios have a choice: "regret"
            (the default) or "mean-variance".
        lateness_penalty: What a scenario pays for each period after the deadline.
        variance_weight: Mean-variance is the mean cost plus this times the variance.

    Raises:
        InputError: With every problem found.
    """

    _package = "project"

    activities: tuple[Task, ...]
    resources: tuple[Pool, ...]
    name: str
    deadline: int | None
    scenarios: Mapping[str, float]
    objective: Objective
    lateness_penalty: float | None
    variance_weight: float

    def __init__(
        self,
        activities: Iterable[Task],
        resources: Iterable[Pool] = (),
        *,
        name: str = "unnamed",
        deadline: SupportsIndex | None = None,
        scenarios: Mapping[str, SupportsFloat] | None = None,
        objective: str | None = None,
        lateness_penalty: SupportsFloat | None = None,
        variance_weight: SupportsFloat = 0.05,
    ) -> None:
        from dsap_rs.schedule.project.validation import project_problems

        set_field(self, "activities", sequence(activities))
        set_field(self, "resources", sequence(resources))
        set_field(self, "name", scalar(name))
        set_field(self, "deadline", whole(deadline))
        if scenarios is None:
            scenarios = _equally_likely(self.activities)
        set_field(self, "scenarios", _frozen(scenarios, scalar))
        if objective is None:
            objective = "regret" if self.scenarios else "makespan" if deadline is None else "cost"
        set_field(self, "objective", scalar(objective))
        set_field(self, "lateness_penalty", scalar(lateness_penalty))
        set_field(self, "variance_weight", scalar(variance_weight))
        if problems := project_problems(self):
            raise InputError(*problems)

    def __repr__(self) -> str:
        return (
            f"<Project {self.name!r}: {len(self.activities)} activities, "
            f"{len(self.resources)} resources, least {self.objective}>"
        )

    def replace(
        self,
        *,
        costs: Iterable[Any] | None = None,
        capacities: Iterable[SupportsIndex] | None = None,
        **fields: Any,
    ) -> "Project":
        """A copy with other values, as in `project.replace(deadline=53, costs=[1, 9, 4, 9])`.

        `costs` and `capacities` are in the order of `resources`. The objective follows a new
        deadline, and the objective "makespan" drops the old one.
        """
        known = list(self.__dataclass_fields__)
        for name in fields.keys() - known:
            advice = Speller(known).advice(name, f"the fields are {', '.join(known)}")
            raise InputError(f"a project has no field {name!r}; {advice}")
        pools = sequence(fields.get("resources", self.resources))
        for title, field, given in (
            ("costs", "cost", costs),
            ("capacities", "capacity", capacities),
        ):
            if given is not None:
                values = _one_each(title, sequence(given), pools)
                pools = [replace(pool, **{field: v}) for pool, v in zip(pools, values, strict=True)]
        if fields.get("objective") == "makespan":
            fields.setdefault("deadline", None)
        if self.objective in ("makespan", "cost"):
            fields.setdefault("objective", None)
        return replace(self, **fields | {"resources": pools})

    @cached_property
    def _durations(self) -> list[list[int]]:
        """A row for each scenario, or a single row if there are none."""
        given = [task.duration for task in self.activities]
        return [
            [time if isinstance(time, int) else time[scenario] for time in given]
            for scenario in self.scenarios or [""]
        ]

    @cached_property
    def _predecessors(self) -> list[list[int]]:
        """By position. An activity may well come before its predecessors in the list."""
        positions = {task.name: index for index, task in enumerate(self.activities)}
        return [sorted({positions[name] for name in t.predecessors}) for t in self.activities]

    @cached_property
    def _demands(self) -> list[list[int]]:
        """A row for each activity, and in it the units of each resource."""
        return [[t.needs.get(pool.name, 0) for pool in self.resources] for t in self.activities]


def _one_each(title: str, values: Any, pools: Sequence[Pool]) -> tuple[Any, ...]:
    if not isinstance(values, tuple) or len(values) != len(pools):
        names = listed([pool.name for pool in pools])
        raise ArgumentError(
            f"{title} is {shown(values)}; give a list of {len(pools)}, for {names}", [title]
        )
    return values


def _frozen(value: Any, convert: Any) -> Any:
    if isinstance(value, Mapping):
        return FrozenMap((scalar(key), convert(item)) for key, item in value.items())
    return convert(value)


def _counted(needs: Any) -> Any:
    names = sequence(needs)
    if isinstance(names, tuple) and all(isinstance(name, str) for name in names):
        return Counter(names)
    return names


def _equally_likely(activities: Any) -> dict[str, float]:
    """The scenarios of the first activity that has any; validation holds the rest to them."""
    for task in activities if isinstance(activities, tuple) else ():
        if isinstance(task, Task) and isinstance(task.duration, Mapping) and task.duration:
            return dict.fromkeys(task.duration, 1 / len(task.duration))
    return {}
