"""Says why a project cannot be scheduled. One that passes here has a schedule."""

from collections.abc import Iterator

from dsap_rs.errors import InfeasibleError, InputError
from dsap_rs.model.wording import listed
from dsap_rs.schedule.project.model import Project
from dsap_rs.schedule.project.network import critical_path

_NEEDS_NAMED = 20


def diagnose(project: Project) -> None:
    """Raise InputError if the objective lacks a figure, and InfeasibleError if nothing meets it."""
    if gaps := list(missing_figures(project)):
        raise InputError(*gaps)
    if project.objective == "makespan":
        _refuse_excess_needs(project)
    elif project.objective == "cost":
        _refuse_short_deadline(project)


def missing_figures(project: Project) -> Iterator[str]:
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
        for task, duration in zip(project.activities, project._durations[0], strict=True)
        for name, units in task.needs.items()
        if duration and units > capacities[name]
    ]
    if len(lines) > _NEEDS_NAMED:
        lines[_NEEDS_NAMED:] = [f"and {len(lines) - _NEEDS_NAMED} more"]
    if lines:
        advice = "Raise the capacity or lower the need."
        raise InfeasibleError("\n".join(["no schedule exists:", *lines, advice]))


def _refuse_short_deadline(project: Project) -> None:
    [durations] = project._durations
    length, path = critical_path(project._predecessors, durations)
    if project.deadline is not None and project.deadline < length:
        chain = (
            f"{project.activities[at].name!r} ({durations[at]})" for at in path if durations[at]
        )
        raise InfeasibleError(
            f"no schedule meets the deadline of {project.deadline}, since the critical path takes "
            f"{length}:\n{' -> '.join(chain)}\n"
            f"Allow at least {length}, or shorten these activities."
        )
