"""The rules of a project's schedule, and its objective, stated apart from any search."""

from collections.abc import Iterator, Sequence

from dsap_rs.errors import InputError
from dsap_rs.model.exact import exact, exact_arithmetic, plain
from dsap_rs.model.schedule import Scenario, Schedule
from dsap_rs.model.spans import totals
from dsap_rs.model.wording import listed
from dsap_rs.schedule.checker import agree
from dsap_rs.schedule.project.diagnosis import missing_figures
from dsap_rs.schedule.project.model import Project

_Times = Sequence[int]


def breaches(project: Project, schedule: Schedule) -> Iterator[str]:
    """Each rule that the schedule breaks."""
    if gaps := list(missing_figures(project)):
        raise InputError(*gaps)
    if misfits := list(_misfits(project, schedule)):
        yield from misfits
        return
    stock = capacities(project, schedule)
    if not project.scenarios:
        [durations] = project._durations
        yield from _timing_breaches(project, durations, schedule.starts, stock)
        end = makespan(durations, schedule.starts)
        if project.deadline is not None and end > project.deadline:
            yield f"the work ends at {end}, after the deadline of {project.deadline}"
        return
    for scenario, durations in zip(schedule.scenarios, project._durations, strict=True):
        for breach in (
            *_timing_breaches(project, durations, scenario.starts, stock),
            *_misstatements(project, durations, scenario, stock),
        ):
            yield f"scenario {scenario.name!r}: {breach}"
    if all(scenario.starts != schedule.starts for scenario in schedule.scenarios):
        yield "starts are those of no scenario"


def objective(project: Project, schedule: Schedule) -> float:
    """The value of a schedule that breaks no rule."""
    if project.objective == "makespan":
        return makespan(project._durations[0], schedule.starts)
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
    """That of the capacities, plus the penalty if the work ends after the deadline."""
    late = max(0, end - (project.deadline or 0))
    with exact_arithmetic():
        prices = (exact(pool.cost_of(n)) for pool, n in zip(project.resources, stock, strict=True))
        return plain(sum(prices) + late * exact(project.lateness_penalty or 0))


def outcome(
    project: Project, index: int, starts: _Times, stock: _Times, ideal_cost: float | None
) -> Scenario:
    """The true figures of the scenario at `index`."""
    end = makespan(project._durations[index], starts)
    total = cost(project, stock, end)
    with exact_arithmetic():
        regret = None if ideal_cost is None else plain(exact(total) - exact(ideal_cost))
    return Scenario(
        name=list(project.scenarios)[index],
        starts=tuple(starts),
        makespan=end,
        cost=total,
        ideal_cost=ideal_cost,
        regret=regret,
    )


def load(
    project: Project, resource: int, durations: _Times, starts: _Times
) -> list[tuple[int, int, int]]:
    """(start, end, units) for each stretch of time in which a resource is in use."""
    uses = (
        (start, start + duration - 1, demand[resource])
        for start, duration, demand in zip(starts, durations, project._demands, strict=True)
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


def _timing_breaches(
    project: Project, durations: _Times, starts: _Times, stock: _Times
) -> Iterator[str]:
    tasks = project.activities
    ends = {t.name: start + time for t, start, time in zip(tasks, starts, durations, strict=True)}
    for task, start in zip(tasks, starts, strict=True):
        for name in task.predecessors:
            if start < ends[name]:
                yield f"{task.name!r} starts at {start}, before {name!r} ends at {ends[name]}"
    for index, (pool, capacity) in enumerate(zip(project.resources, stock, strict=True)):
        for first, last, units in load(project, index, durations, starts):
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
