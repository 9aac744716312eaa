"""Finds everything that is wrong with a machine's jobs and setups, in one pass."""

from collections.abc import Iterator
from typing import Any

from dsap_rs.limits import LARGEST_PRICE, LAST_PERIOD, LONGEST_DURATION, MACHINE_JOBS
from dsap_rs.model import fields
from dsap_rs.model.catalogue import Catalogue
from dsap_rs.model.fields import AMOUNT, Rule, whole_number
from dsap_rs.model.wording import item_problem, shown
from dsap_rs.schedule.machine.model import Job, Machine

SETUP = whole_number(0, LONGEST_DURATION)
_DUE = Rule(
    whole_number(-LAST_PERIOD, LAST_PERIOD).accepts, "a whole number of periods from the start"
)
_MONEY = Rule(
    lambda value: AMOUNT.accepts(value) and value <= LARGEST_PRICE, "a number from 0 to 1e12"
)
_MACHINE_RULES = {
    "name": fields.TEXT,
    "jobs": fields.LIST,
    "setups": fields.optional(Rule(fields.LIST.accepts, "a list with a row for each job")),
}
_JOB_RULES = {
    "name": fields.NAME,
    "duration": whole_number(1, LONGEST_DURATION),
    "due_by": _DUE,
    "earliness_cost": _MONEY,
    "tardiness_cost": _MONEY,
}


def machine_problems(machine: Machine) -> list[str]:
    """Each problem with its place, cause and remedy."""
    if isinstance(machine.jobs, tuple) and (excess := [*MACHINE_JOBS.problems(len(machine.jobs))]):
        return excess
    problems = fields.complaints(machine, _MACHINE_RULES)
    is_readable = not problems
    jobs = Catalogue("jobs", machine.jobs, Job, _JOB_RULES, problems, "job")
    # `due_from` is judged last, since by default it repeats a faulty `due_by`.
    for index, job in jobs:
        if not _DUE.accepts(job.due_from):
            jobs.report(index, _DUE.complaint("due_from", job.due_from))
        elif job.due_by < job.due_from:
            jobs.report(
                index,
                f"due_by is {job.due_by}, so the window ends before it starts at {job.due_from}; "
                "correct or exchange them",
            )
    if is_readable:
        problems += _size_problems(machine)
    if not problems and machine._horizon > LAST_PERIOD:
        problems.append(
            f"the work may go on until {machine._horizon:,}, and times end at {LAST_PERIOD:,}; "
            "count in longer periods, from the start of the work"
        )
    return problems


def _size_problems(machine: Machine) -> Iterator[str]:
    size = len(machine.jobs)
    if not size:
        yield "jobs is empty; add the work to be scheduled"
    elif machine.setups is not None:
        if len(machine.setups) != size:
            yield f"setups needs a row for each of the {size} jobs, not {len(machine.setups)}"
        for index, (job, row) in enumerate(zip(machine.jobs, machine.setups, strict=False)):
            if fault := _row_fault(row, size):
                yield item_problem("setups", index, getattr(job, "name", None), fault)


def _row_fault(row: Any, size: int) -> str | None:
    if not isinstance(row, tuple):
        return f"{shown(row)} is no row; give a list of {size} setups"
    if len(row) != size:
        return f"this row has a length of {len(row)}; give a setup for each of the {size} jobs"
    if set(map(type, row)) == {int} and min(row) >= 0 and max(row) <= LONGEST_DURATION:
        return None
    column, setup = next(at for at in enumerate(row, 1) if not SETUP.accepts(at[1]))
    return SETUP.complaint(f"the setup in column {column}", setup)
