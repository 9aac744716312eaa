"""What a scheduler's run reports."""

from dataclasses import asdict, astuple, dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from dsap_rs.formats.json_files import write_schedule
from dsap_rs.model.schedule import Scenario, Schedule
from dsap_rs.report.page import Figure, amount, render_page
from dsap_rs.report.tables import Table
from dsap_rs.schedule.checker import kind_of
from dsap_rs.schedule.problem import Problem
from dsap_rs.schedule.view import Presentable, View
from dsap_rs.search.runner import Record, gap_text, search_text


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Record, Presentable):
    """A checked schedule, and how it was found. Print it for a summary.

    `write` gives the schedule as .json, a Gantt chart as .html, and tables as .xlsx or .csv.

    Attributes:
        note: What else the method has to say, such as a condition on a proof.
    """

    _EXTENSIONS = (".json", ".html", ".xlsx", ".csv")

    problem: Problem
    schedule: Schedule
    note: str = ""

    @property
    def objective(self) -> float:
        """What the search minimised, in the problem's units."""
        return self.schedule.objective

    @property
    def status(self) -> Literal["feasible", "optimal"]:
        """`"optimal"` only if that is proved."""
        return self.schedule.status

    @property
    def lower_bound(self) -> float | None:
        """An objective that no schedule can beat, if one is known."""
        return self.schedule.lower_bound

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """The makespan, cost and regret of each scenario, if a project has any."""
        return self.schedule.scenarios

    def __repr__(self) -> str:
        return f"<Result for {self.problem.name!r}: {self.status}, objective {self.objective}>"

    def __str__(self) -> str:
        rows = [
            (type(self.problem).__name__, f"{self.problem.name} ({self._view.scope})"),
            (self._view.aim, f"{self.objective:.12g} ({self.status})"),
            *((each.label, f"{each.value}, {each.note}") for each in self._figures[1:]),
            ("Search", self._search_text),
        ]
        width = max(len(label) for label, _ in rows) + 2
        return "\n".join(f"{label:<{width}}{text}" for label, text in rows)

    @cached_property
    def _view(self) -> View:
        return kind_of(self.problem).view(self.problem, self.schedule)

    @property
    def _figures(self) -> list[Figure]:
        status = "proved optimal" if self.status == "optimal" else "the best found"
        figures = [Figure(self._view.aim, amount(self.objective), status)]
        if self.status != "optimal" and (bound := self.lower_bound or 0) > 0:
            gap = gap_text(self.objective, bound)
            figures.append(Figure("Bound", amount(bound), f"so at most {gap} is to be gained"))
        return [*figures, *self._view.figures]

    @property
    def _search_text(self) -> str:
        return search_text(self) + (f"; {self.note}" if self.note else "")

    def _page(self) -> str:
        view = self._view
        return render_page(
            "schedule/gantt.html",
            title=self.problem.name,
            subtitle=view.scope,
            figures=self._figures,
            data={"charts": list(map(asdict, view.charts)), "timetable": asdict(view.timetable)},
            view=view,
            search=self._search_text,
        )

    def _tables(self) -> list[Table]:
        figures = Table("Summary", ["Figure", "Value", "Note"], list(map(astuple, self._figures)))
        return [self._view.timetable, *self._view.summaries, figures]

    def _write(self, path: Path, extension: str) -> None:
        if extension == ".json":
            write_schedule(self.schedule, path)
        else:
            super()._write(path, extension)
