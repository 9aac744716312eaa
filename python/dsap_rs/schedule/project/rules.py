"""The rules of a project's schedule and its objective, stated apart from any search."""

from collections.abc import Iterator, Sequence

from dsap_rs.errors import InfeasibleError, InputError
from dsap_rs.model.schedule import Scenario, Schedule
from dsap_rs.model.values import exact, exact_arithmetic, plain, totals
from dsap_rs.model.wording import listed
from dsap_rs.schedule.problem import agree
from dsap_rs.schedule.project.model import Project, critical_path, duration_rows, scenario_durations

_Times = Sequence[int]
_NEEDS_NAMED = 20


def require_feasible(project: Project) -> None:
    """Raise InfeasibleError, with the reason, unless the project has a schedule."""
    _require_figures(project)
    if project.objective == "makespan":
        _refuse_excess_needs(project)
    elif project.objective == "cost":
        _refuse_short_deadline(project)


def _require_figures(project: Project) -> None:
    if gaps := list(_missing_figures(project)):
        raise InputError(*gaps)


def _missing_figures(project: Project) -> Iterator[str]:
    """What the objective cannot do without."""
    if project.objective == "makespan":
        if names := [pool.name for pool in project.resources if pool.capacity is None]:
            yield (
                f"there is no capacity for {listed(names)}; give capacities, or give a deadline "
                "and costs to have them chosen"
            )
        return
    if project.deadline is None:
        yield f"the objective {project.objective!r} needs a deadline; give one"
    if names := [pool.name for pool in project.resources if pool.cost is None]:
        yield (
            f"there is no cost for {listed(names)}; under a deadline the capacities are chosen "
            "by their costs, so give each resource one"
        )
    if project.scenarios and project.lateness_penalty is None:
        yield "scenarios need a lateness penalty; give the cost of each period after the deadline"


def _refuse_excess_needs(project: Project) -> None:
    capacities = {pool.name: pool.capacity or 0 for pool in project.resources}
    lines = [
        f"activity {task.name!r} needs {units} of {name!r}, whose capacity is {capacities[name]}"
        for task, duration in zip(project.activities, duration_rows(project)[0], strict=True)
        for name, units in task.needs.items()
        if duration and units > capacities[name]
    ]
    if len(lines) > _NEEDS_NAMED:
        lines[_NEEDS_NAMED:] = [f"and {len(lines) - _NEEDS_NAMED} more"]
    if lines:
        advice = "Raise the capacity or lower the need."
        raise InfeasibleError("\n".join(["no schedule exists:", *lines, advice]))


def _refuse_short_deadline(project: Project) -> None:
    [durations] = duration_rows(project)
    length, path = critical_path(project, durations)
    if project.deadline is not None and project.deadline < length:
        chain = (
            f"{project.activities[at].name!r} ({durations[at]})" for at in path if durations[at]
        )
        raise InfeasibleError(
            f"no schedule meets the deadline of {project.deadline}, since the critical path takes "
            f"{length}:\n{' -> '.join(chain)}\n"
            f"Allow at least {length}, or shorten these activities."
        )


def violations(project: Project, schedule: Schedule) -> Iterator[str]:
    """Each rule that the schedule breaks."""
    _require_figures(project)
    if misfits := list(_misfits(project, schedule)):
        yield from misfits
        return
    stock = capacities(project, schedule)
    if not project.scenarios:
        [durations] = duration_rows(project)
        yield from _timing_violations(project, durations, schedule.starts, stock)
        end = makespan(durations, schedule.starts)
        if project.deadline is not None and end > project.deadline:
            yield f"the work ends at {end}, after the deadline of {project.deadline}"
        return
    for scenario, durations in zip(schedule.scenarios, duration_rows(project), strict=True):
        for violation in (
            *_timing_violations(project, durations, scenario.starts, stock),
            *_misstatements(project, durations, scenario, stock),
        ):
            yield f"scenario {scenario.name!r}: {violation}"
    if all(scenario.starts != schedule.starts for scenario in schedule.scenarios):
        yield "starts are those of no scenario"


def objective(project: Project, schedule: Schedule) -> float:
    """The value of a schedule that breaks no rule."""
    if project.objective == "makespan":
        return makespan(duration_rows(project)[0], schedule.starts)
    if project.objective == "cost":
        return cost(project, capacities(project, schedule))
    if project.objective == "regret":
        return max(scenario.regret or 0 for scenario in schedule.scenarios)
    total = sum(project.scenarios.values())
    weighted = [(project.scenarios[each.name] / total, each.cost) for each in schedule.scenarios]
    # Measured from the least cost, so that equal costs give exactly that cost.
    least = min(value for _, value in weighted)
    mean = least + sum(weight * (value - least) for weight, value in weighted)
    variance = sum(weight * (value - mean) ** 2 for weight, value in weighted)
    return plain(exact(mean + project.variance_weight * variance))


def capacities(project: Project, schedule: Schedule) -> _Times:
    """The units of each resource that the schedule may use."""
    if project.objective == "makespan":
        return [pool.capacity or 0 for pool in project.resources]
    return schedule.capacities or ()


def makespan(durations: _Times, starts: _Times) -> int:
    """The time at which the last activity ends."""
    return max(start + duration for start, duration in zip(starts, durations, strict=True))


def cost(project: Project, stock: _Times, end: int = 0) -> float:
    """The cost of the capacities `stock`, plus the penalty if `end` is after the deadline."""
    late = max(0, end - (project.deadline or 0))
    with exact_arithmetic():
        prices = (exact(pool.cost_of(n)) for pool, n in zip(project.resources, stock, strict=True))
        return plain(sum(prices) + late * exact(project.lateness_penalty or 0))


def outcome(
    project: Project, name: str, starts: _Times, stock: _Times, ideal_cost: float | None
) -> Scenario:
    """The true figures of the scenario of that name."""
    end = makespan(scenario_durations(project, name), starts)
    total = cost(project, stock, end)
    with exact_arithmetic():
        regret = None if ideal_cost is None else plain(exact(total) - exact(ideal_cost))
    return Scenario(
        name=name,
        starts=tuple(starts),
        makespan=end,
        cost=total,
        ideal_cost=ideal_cost,
        regret=regret,
    )


def load(
    project: Project, resource: str, durations: _Times, starts: _Times
) -> list[tuple[int, int, int]]:
    """(start, end, units) for each interval in which the resource of that name is in use."""
    uses = (
        (start, start + duration - 1, task.needs.get(resource, 0))
        for task, start, duration in zip(project.activities, starts, durations, strict=True)
    )
    return [(first, last + 1, int(units)) for first, last, units in totals(uses) if units]


def _misfits(project: Project, schedule: Schedule) -> Iterator[str]:
    size = len(project.activities)
    for starts in (schedule.starts, *(scenario.starts for scenario in schedule.scenarios)):
        if len(starts) != size or not all(isinstance(start, int) for start in starts):
            yield f"starts must have one time for each of the {size} activities"
    pools = len(project.resources)
    if project.objective != "makespan" and len(schedule.capacities or ()) != pools:
        yield f"capacities must have one number for each of the {pools} resources"
    if (names := [scenario.name for scenario in schedule.scenarios]) != list(project.scenarios):
        yield f"the scenarios must be {listed(list(project.scenarios))}, not {listed(names)}"


def _timing_violations(
    project: Project, durations: _Times, starts: _Times, stock: _Times
) -> Iterator[str]:
    tasks = project.activities
    ends = {t.name: start + time for t, start, time in zip(tasks, starts, durations, strict=True)}
    for task, start in zip(tasks, starts, strict=True):
        for name in task.predecessors:
            if start < ends[name]:
                yield f"{task.name!r} starts at {start}, before {name!r} ends at {ends[name]}"
    for pool, capacity in zip(project.resources, stock, strict=True):
        for first, last, units in load(project, pool.name, durations, starts):
            if units > capacity:
                users = [
                    task.name
                    for task, start in zip(tasks, starts, strict=True)
                    if task.needs.get(pool.name) and start <= first < ends[task.name]
                ]
                yield (
                    f"from time {first} to {last}, {units} of {pool.name!r} are in use and there "
                    f"are {capacity}: {listed(users)}"
                )


def _misstatements(
    project: Project, durations: _Times, stated: Scenario, stock: _Times
) -> Iterator[str]:
    end = makespan(durations, stated.starts)
    if stated.makespan != end:
        yield f"the makespan is {end}, not {stated.makespan} as stated"
    if not agree(true_cost := cost(project, stock, end), stated.cost):
        yield f"the cost is {true_cost}, not {stated.cost} as stated"
    if stated.ideal_cost is None or stated.regret is None:
        if project.objective == "regret":
            yield "ideal_cost and regret must both be stated"
    elif not agree(stated.ideal_cost + stated.regret, true_cost):
        yield f"the regret is {true_cost - stated.ideal_cost}, not {stated.regret} as stated"
