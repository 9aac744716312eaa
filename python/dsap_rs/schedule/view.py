"""What is shown of a schedule, in terms that suit any kind of problem, and how it is written.

Times count from 0, and an `end` is the time at which something is over.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Literal

from dsap_rs.formats import atomic
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import check_output, reporting
from dsap_rs.report.page import Figure, framed
from dsap_rs.report.spreadsheets import book_file, table_file
from dsap_rs.report.tables import Table

# "window" is a thin band under the row's other bars, and "setup" is hatched.
Style = Literal["plain", "marked", "underlined", "setup", "window"]


@dataclass(frozen=True, slots=True)
class Bar:
    """A stretch of time in a row. One that takes no time is drawn as a diamond.

    Attributes:
        text: Written on it, as far as that fits.
        title: Its tooltip.
        tint: Bars with the same number have the same colour.
    """

    start: int
    end: int
    text: str
    title: str
    style: Style = "plain"
    tint: int | None = None


@dataclass(frozen=True, slots=True)
class Row:
    """An activity, a job or a machine, with a few words to put beside its label."""

    label: str
    bars: Sequence[Bar]
    note: str = ""


@dataclass(frozen=True, slots=True)
class Profile:
    """A resource's load as (start, end, units) steps. With a capacity of 1: busy or idle."""

    label: str
    capacity: int
    steps: Sequence[tuple[int, int, int]]
    note: str = ""


@dataclass(frozen=True)
class Gantt:
    """A chart. If a view has several, the reader picks one by `name`; the first is the default."""

    rows: Sequence[Row]
    profiles: Sequence[Profile] = ()
    name: str = ""
    deadline: int | None = None


@dataclass(frozen=True)
class View:
    """Everything for the terminal, the page and the spreadsheets.

    Attributes:
        scope: The problem's size, such as `30 activities, 4 resources`.
        aim: What the objective is called, such as `Makespan`.
        figures: Headline figures, other than the objective and its bound.
        legend: What each style of bar means, where that needs saying.
        timetable: A row for each activity or operation. It is what a CSV file holds.
        summaries: Short tables, such as one with a row for each resource.
        load_heading: The title of the profiles, and how to read them.
        text_chart: A chart in letters, for the terminal alone.
    """

    scope: str
    aim: str
    figures: Sequence[Figure]
    charts: Sequence[Gantt]
    legend: Sequence[tuple[Style, str]]
    timetable: Table
    summaries: Sequence[Table] = ()
    load_heading: tuple[str, str] = (
        "Load",
        "Each row is as high as its capacity. Dark means fully in use.",
    )
    text_chart: Table | None = None


class Presentable(ABC):
    """A result that can be written as a page, a workbook or a CSV file, or shown in a notebook."""

    _EXTENSIONS: ClassVar[tuple[str, ...]] = (".html", ".xlsx", ".csv")

    def write(self, path: AnyPath) -> None:
        """Write the format that the extension names. A CSV file holds the main table.

        Raises:
            InputError: If the format is unknown, or the writing fails.
        """
        with reporting(path, "written") as target:
            check_output(target, self._EXTENSIONS)
            self._write(target, target.suffix.lower())

    @abstractmethod
    def _page(self) -> str: ...

    @abstractmethod
    def _tables(self) -> Sequence[Table]:
        """The main one first."""

    def _write(self, path: Path, extension: str) -> None:
        if extension == ".html":
            content = self._page().encode()
        else:
            tables = self._tables()
            content = book_file(tables) if extension == ".xlsx" else table_file(tables[0])
        atomic.write_bytes({path: content})

    def _repr_html_(self) -> str:
        return framed(self._page())
