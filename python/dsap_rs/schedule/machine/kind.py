"""Machines, as the scheduler sees them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import cast

from dsap_rs.formats.json_document import MACHINE_FORMAT
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.kind import Kind
from dsap_rs.schedule.machine import rules
from dsap_rs.schedule.machine.methods import METHODS
from dsap_rs.schedule.machine.model import Machine
from dsap_rs.schedule.machine.native import Compiled, Heuristic
from dsap_rs.schedule.machine.view import view
from dsap_rs.schedule.machine.writer import benchmark_text
from dsap_rs.schedule.search import Found, Search
from dsap_rs.schedule.workpieces import machine_work
from dsap_rs.schedule.writing import json_text

_MACHINE = "Machine"


def _prepare(machine: Machine, method: str, parameters: Mapping[str, float]) -> Search:
    if not method.startswith("milp"):
        return Heuristic(Compiled(machine), method, parameters)
    from dsap_rs.schedule.machine.exact import Exact

    return Exact(machine, method, narrow=bool(parameters.get("narrow")))


def _schedule(machine: Machine, found: Found) -> Schedule:
    starts = cast("Sequence[int]", found.starts)
    timed = (
        (job.name, job.name, _MACHINE, start, start + job.duration)
        for job, start in zip(machine.jobs, starts, strict=True)
    )
    resources, activities = machine_work([_MACHINE], [job.name for job in machine.jobs], timed)
    cost = rules.objective(machine, Schedule(starts, 0))
    return Schedule(starts, cost, name=machine.name, resources=resources, activities=activities)


_WRITERS: dict[str, Callable[[Machine], str]] = {
    ".json": partial(json_text, MACHINE_FORMAT),
    ".dat": benchmark_text,
}
KIND = Kind(METHODS, _prepare, rules.breaches, _schedule, rules.objective, view, _WRITERS)
