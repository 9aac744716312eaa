"""What is shown of a machine's schedule."""

from collections.abc import Iterator
from dataclasses import dataclass

from dsap_rs.model.schedule import Schedule
from dsap_rs.model.values import plain
from dsap_rs.model.wording import counted
from dsap_rs.report.page import Figure, amount
from dsap_rs.report.tables import Cell, Table
from dsap_rs.schedule.machine import rules
from dsap_rs.schedule.machine.model import Job, Machine, setup_matrix
from dsap_rs.schedule.view import Bar, Gantt, Profile, Row, View

_HEADER = ["Job", "Idle", "Setup", "Start", "End", "Due from", "Due by", "Early", "Late", "Cost"]


@dataclass(frozen=True)
class _Turn:
    """A job on the machine, after some idle time and then its setup."""

    job: Job
    idle: int
    setup: int
    start: int
    end: int
    early: int
    late: int
    cost: float

    def cells(self) -> list[Cell]:
        times = (self.idle, self.setup, self.start, self.end, self.job.due_from, self.job.due_by)
        return [self.job.name, *times, self.early, self.late, self.cost]

    def row(self, axis_end: int) -> Row:
        job, miss = self.job, self.early or self.late
        verdict = f"{miss:,} {'early' if self.early else 'late'}" if miss else "on time"
        window = f"due from {job.due_from:,} to {job.due_by:,}"
        title = f"{job.name}\n{self.start:,} to {self.end:,}\n{window}\n{verdict}"
        title += f", which costs {amount(self.cost)}" * bool(self.cost)
        bars = [Bar(self.start, self.end, "", title, "marked" if miss else "plain")]
        if self.setup:
            title = f"Setup for {job.name}\n{self.start - self.setup:,} to {self.start:,}"
            bars.insert(0, Bar(self.start - self.setup, self.start, "", title, "setup"))
        # A distant due date would squeeze the bars to nothing.
        first, last = max(0, job.due_from), min(job.due_by, axis_end)
        if first <= last:
            bars.append(Bar(first, last, "", f"{job.name}\n{window}", "window"))
        return Row(job.name, bars, verdict if miss else "")


def view(machine: Machine, schedule: Schedule) -> View:
    """A row for each job, in the machine's order."""
    turns = list(_turns(machine, schedule))
    end = turns[-1].end
    busy = [(turn.start - turn.setup, turn.end, 1) for turn in turns]
    chart = Gantt([turn.row(end + end // 4) for turn in turns], [Profile("Machine", 1, busy)])
    return View(
        scope=counted(len(turns), "job"),
        aim="Cost",
        figures=list(_figures(turns)),
        charts=[chart],
        legend=[
            ("plain", "On time"),
            ("marked", "Early or late"),
            ("setup", "Setup"),
            ("window", "When it should end"),
        ],
        timetable=Table("Jobs", _HEADER, [turn.cells() for turn in turns]),
        load_heading=("Busy and idle", "The machine is busy during jobs and their setups."),
    )


def _turns(machine: Machine, schedule: Schedule) -> Iterator[_Turn]:
    last, free, setups = None, 0, setup_matrix(machine)
    for index in rules.in_order(schedule.starts):
        job, start = machine.jobs[index], schedule.starts[index]
        setup = 0 if last is None else setups[last][index]
        idle, free, last = start - setup - free, start + job.duration, index
        cost = plain(rules.cost(job, start))
        yield _Turn(job, idle, setup, start, free, *rules.deviation(job, start), cost)


def _figures(turns: list[_Turn]) -> Iterator[Figure]:
    early, late = sum(turn.early > 0 for turn in turns), sum(turn.late > 0 for turn in turns)
    on_time = f"{len(turns) - early - late:,} of {len(turns):,}"
    yield Figure("On time", on_time, f"with {early:,} early and {late:,} late")
    setups, idle = sum(turn.setup for turn in turns), sum(turn.idle for turn in turns)
    yield Figure("Makespan", amount(turns[-1].end), f"with {setups:,} in setups and {idle:,} idle")
