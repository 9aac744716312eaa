"""What is shown of a project's schedule."""

from collections.abc import Iterator, Sequence

from dsap_rs.model.schedule import Schedule
from dsap_rs.model.wording import counted
from dsap_rs.report.page import Figure, amount
from dsap_rs.report.tables import Cell, Table
from dsap_rs.schedule.project import rules
from dsap_rs.schedule.project.model import Project, Task, critical_path, scenario_durations
from dsap_rs.schedule.view import Bar, Gantt, Profile, Row, View

AIMS = {
    "makespan": "Makespan",
    "cost": "Cost",
    "regret": "Worst regret",
    "mean-variance": "Mean-variance",
}


def view(project: Project, schedule: Schedule) -> View:
    """With scenarios, the likeliest comes first, and the resources' use is its own."""
    stock = rules.capacities(project, schedule)
    by_name = {each.name: each.starts for each in schedule.scenarios} or {"": schedule.starts}
    runs = [_Run(project, name, starts, stock) for name, starts in by_name.items()]
    runs.sort(key=lambda run: -project.scenarios.get(run.name, 1))
    header = ["Activity", "Start", "End", "Duration", "Needs"]
    summaries = [runs[0].resource_table(runs)] if project.resources else []
    if project.scenarios:
        header.insert(0, "Scenario")
        summaries.append(_scenario_table(project, schedule))
    return View(
        scope=scope(project),
        aim=AIMS[project.objective],
        figures=list(_figures(project, runs)),
        charts=[run.gantt() for run in runs],
        legend=[("marked", "On the critical path"), ("plain", "Other activities")],
        timetable=Table("Activities", header, [row for run in runs for row in run.timetable()]),
        summaries=summaries,
    )


def scope(project: Project) -> str:
    """Such as `12 activities, 3 resources`."""
    sizes = [
        counted(len(project.activities), "activity", "activities"),
        counted(len(project.resources), "resource"),
    ]
    if project.scenarios:
        sizes.append(counted(len(project.scenarios), "scenario"))
    return ", ".join(sizes)


class _Run:
    """The schedule under one set of durations."""

    def __init__(
        self, project: Project, name: str, starts: Sequence[int], stock: Sequence[int]
    ) -> None:
        self.project, self.name, self.stock = project, name, stock
        durations = scenario_durations(project, name)
        self.end = rules.makespan(durations, starts)
        self.shortest, path = critical_path(project, durations)
        self.critical = {project.activities[index].name for index in path}
        timed = zip(project.activities, starts, durations, strict=True)
        self.timed = sorted(((t, s, s + d) for t, s, d in timed), key=lambda at: at[1:])
        self.loads = [rules.load(project, p.name, durations, starts) for p in project.resources]

    def gantt(self) -> Gantt:
        profiles = [
            Profile(pool.name, units, load, counted(units, "unit"))
            for pool, units, load in zip(
                self.project.resources, self.stock, self.loads, strict=True
            )
        ]
        rows = [Row(at[0].name, [self._bar(*at)]) for at in self.timed]
        return Gantt(rows, profiles, self.name, self.project.deadline)

    def timetable(self) -> Iterator[list[Cell]]:
        for task, start, end in self.timed:
            row: list[Cell] = [task.name, start, end, end - start, _needs_text(task)]
            yield [self.name, *row] if self.name else row

    def resource_table(self, runs: Sequence["_Run"]) -> Table:
        """The peaks are over all `runs`, since those are what the units are for."""
        is_chosen = self.project.objective != "makespan"
        rows = []
        for index, (pool, units) in enumerate(zip(self.project.resources, self.stock, strict=True)):
            work = sum((end - start) * used for start, end, used in self.loads[index])
            use = round(100 * work / (units * self.end)) if work else 0
            peak = max((used for run in runs for _, _, used in run.loads[index]), default=0)
            row: list[Cell] = [pool.name, units, peak, use]
            rows.append([*row, pool.cost_of(units)] if is_chosen else row)
        return Table(
            "Resources", ["Resource", "Units", "Peak", "Use %"] + ["Cost"] * is_chosen, rows
        )

    def _bar(self, task: Task, start: int, end: int) -> Bar:
        needs = _needs_text(task)
        after = task.predecessors and f"after {', '.join(task.predecessors)}"
        lines = (task.name, f"{start} to {end}", needs, after)
        title = "\n".join(line for line in lines if line)
        return Bar(start, end, needs, title, "marked" if task.name in self.critical else "plain")


def _figures(project: Project, runs: Sequence[_Run]) -> Iterator[Figure]:
    first, deadline = runs[0], project.deadline or 0
    if project.scenarios:
        cost = rules.cost(project, first.stock)
        yield Figure("Cost", amount(cost), "before any lateness")
        on_time = sum(run.end <= deadline for run in runs)
        yield Figure("On time", f"{on_time} of {len(runs)}", f"for a deadline of {deadline:,}")
        return
    if project.deadline is not None:
        yield Figure("Makespan", amount(first.end), f"for a deadline of {deadline:,}")
    yield Figure("Critical path", amount(first.shortest), "with unlimited resources")


def _scenario_table(project: Project, schedule: Schedule) -> Table:
    header = ["Scenario", "Probability", "Makespan", "Late by", "Cost", "Ideal cost", "Regret"]
    rows = []
    for each in schedule.scenarios:
        late = max(0, each.makespan - (project.deadline or 0))
        timing: list[Cell] = [each.name, project.scenarios[each.name], each.makespan, late]
        rows.append([*timing, each.cost, each.ideal_cost, each.regret])
    return Table("Scenarios", header, rows)


def _needs_text(task: Task) -> str:
    return "; ".join(name if n == 1 else f"{n} x {name}" for name, n in task.needs.items() if n)
