"""Projects, as the scheduler sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import cast

from dsap_rs.formats.json_document import PROJECT_FORMAT
from dsap_rs.model import Activity, Need, Resource
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.kind import Kind
from dsap_rs.schedule.project import native, rules
from dsap_rs.schedule.project.diagnosis import diagnose
from dsap_rs.schedule.project.ideals import WithIdeals
from dsap_rs.schedule.project.methods import METHODS
from dsap_rs.schedule.project.model import Project
from dsap_rs.schedule.project.view import view
from dsap_rs.schedule.search import Found, Search
from dsap_rs.schedule.writing import json_text


def _prepare(project: Project, method: str, parameters: Mapping[str, float]) -> Search:
    diagnose(project)
    search = native.prepare(project, method, parameters)
    return WithIdeals(project, search) if project.objective == "mean-variance" else search


def _schedule(project: Project, found: Found) -> Schedule:
    chosen = None if project.objective == "makespan" else found.capacities
    likeliest, scenarios = 0, []
    starts = cast("Sequence[int]", found.starts)
    if project.scenarios:
        rows = cast("Sequence[Sequence[int]]", found.starts)
        ideal_costs: Sequence[float | None] = found.ideal_costs or [None] * len(rows)
        for index, (row, ideal) in enumerate(zip(rows, ideal_costs, strict=True)):
            scenarios.append(rules.outcome(project, index, row, chosen or (), ideal))
        chances = list(project.scenarios.values())
        likeliest = chances.index(max(chances))
        starts = rows[likeliest]
    bare = Schedule(starts, 0, name=project.name, capacities=chosen, scenarios=scenarios)
    stock = zip(project.resources, rules.capacities(project, bare), strict=True)
    timed = zip(project.activities, starts, project._durations[likeliest], strict=True)
    return replace(
        bare,
        objective=rules.objective(project, bare),
        resources=tuple(Resource(pool.name, units) for pool, units in stock if units),
        activities=tuple(
            Activity(task.name, start + 1, start + duration, _needs(task.needs))
            for task, start, duration in timed
            if duration
        ),
    )


def _needs(needs: Mapping[str, int]) -> list[Need]:
    return [Need(name, units) for name, units in needs.items() if units]


_WRITERS = {".json": partial(json_text, PROJECT_FORMAT)}
KIND = Kind(METHODS, _prepare, rules.breaches, _schedule, rules.objective, view, _WRITERS)
