"""The way in: a result, or an instance and a plan, gives files to hand out."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Protocol, overload, runtime_checkable

from dsap_rs.errors import InputError
from dsap_rs.formats import atomic, write
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import check_output, reporting
from dsap_rs.model import Instance, Plan, check
from dsap_rs.report.content import Content, figures, scope, tables
from dsap_rs.report.drawing import Picture, read_pictures
from dsap_rs.report.page import framed
from dsap_rs.report.spreadsheets import book_file, table_file
from dsap_rs.report.tables import Table
from dsap_rs.search.runner import Record

PLAN_EXTENSION = ".json"
PAGE_EXTENSION = ".html"
_EXTENSIONS = (PAGE_EXTENSION, ".xlsx", ".csv")
# A notebook stores its outputs, so a huge page would slow every save.
_MOST_MOVES_IN_A_NOTEBOOK = 50_000


@runtime_checkable
class Solved(Protocol):
    """What a report needs of the solver's `Result`, which is also a `Record` of its search."""

    @property
    def instance(self) -> Instance: ...
    @property
    def plan(self) -> Plan: ...
    @property
    def baseline_cost(self) -> float | None: ...


class PlanReport:
    """All of the public `Report` that needs no solver."""

    @overload
    def __init__(self, result: Solved, /) -> None: ...
    @overload
    def __init__(self, instance: Instance, plan: Plan, /) -> None: ...
    def __init__(self, source: Solved | Instance, plan: Plan | None = None, /) -> None:
        if isinstance(source, Solved) and plan is None:
            self._content = _content_of(source)
        elif isinstance(source, Instance) and isinstance(plan, Plan):
            check(source, plan)
            self._content = Content(source, plan, self._baseline_cost(source, plan), None)
        else:
            raise InputError("give Report a Result, or an Instance and a Plan")

    def write(self, path: AnyPath) -> None:
        """Write a `.html`, `.xlsx` or `.csv` file, replacing an old one only when complete.

        `plan.csv` holds the moves, and has `plan.workspaces.csv` and `plan.depots.csv` beside it.
        An instance of version 2 also gets `plan.fill.csv` and `plan.flows.csv`.

        Raises:
            InputError: If the format is unknown or cannot hold the plan, a page's drawing cannot
                be read, or the writing fails.
        """
        check_report_path(path)
        _write(self._content, path, None)

    def __repr__(self) -> str:
        return f"<Report for {self._content.instance.name!r}: cost {self._content.plan.cost}>"

    def _repr_html_(self) -> str:
        """The page in a frame, under a line of figures for viewers that drop frames."""
        headline = " · ".join(f"{each.label} {each.value}" for each in figures(self._content))
        line = f"<p><b>{escape(self._content.instance.name)}</b>: {escape(headline)}</p>"
        if len(self._content.moves) > _MOST_MOVES_IN_A_NOTEBOOK:
            call = 'dsap_rs.Report(result).write("plan.html")'
            return f"{line}<p>The page is too large for a notebook; use <code>{call}</code>.</p>"
        try:
            pictures = read_pictures(self._content.instance)
        except InputError as error:
            pictures = {}
            line += f"<p>The drawing is left out. {escape(str(error))}</p>"
        return line + framed(_page(self._content, pictures))

    def _baseline_cost(self, instance: Instance, plan: Plan) -> float | None:
        """What first come, first placed costs. Only a subclass that has a solver can tell."""
        return None


def write_result(
    result: Solved, path: AnyPath, pictures: Mapping[str, Picture] | None = None
) -> None:
    """Write its plan or its report, whichever the extension names.

    `pictures` are those of its drawings, if they were read before the search.
    """
    check_report_path(path, others=[PLAN_EXTENSION])
    if is_plan(path):
        write(result.plan, path)
    else:
        _write(_content_of(result), path, pictures)


def report_html(result: Solved) -> str:
    """What a notebook shows for a result."""
    return PlanReport(result)._repr_html_()


def is_plan(path: AnyPath) -> bool:
    """Whether a result is written there as its plan, and not as a report."""
    return Path(path).suffix.lower() == PLAN_EXTENSION


def report_files(path: Path, version: int = 2) -> list[Path]:
    """The files that writing to `path` makes, for an instance of that version.

    A CSV file holds one table, so there are several.
    """
    if path.suffix.lower() != ".csv":
        return [path]
    beside = ["workspaces", "depots"] + ["fill", "flows"] * (version > 1)
    return [path, *(path.with_stem(f"{path.stem}.{table}") for table in beside)]


def check_report_path(path: AnyPath, others: Sequence[str] = ()) -> None:
    """Raise now the InputError that writing would. The caller writes the extensions `others`."""
    with reporting(path, "written") as first:
        for target in report_files(first):
            check_output(target, [*others, *_EXTENSIONS])


def _content_of(result: Solved) -> Content:
    search = result if isinstance(result, Record) else None
    return Content(result.instance, result.plan, result.baseline_cost, search)


def _write(content: Content, path: AnyPath, pictures: Mapping[str, Picture] | None) -> None:
    instance = content.instance
    with reporting(path, "written") as target:
        if target.suffix.lower() == PAGE_EXTENSION:
            files = [_page(content, pictures or read_pictures(instance)).encode()]
        elif target.suffix.lower() == ".xlsx":
            files = [_workbook(content)]
        else:
            files = list(map(table_file, tables(content, instance.period_labels or ())))
        atomic.write_bytes(dict(zip(report_files(target, instance.version), files, strict=True)))


def _page(content: Content, pictures: Mapping[str, Picture]) -> str:
    from dsap_rs.report.plan_page import plan_page  # Its map needs numpy, which is slow to import.

    return plan_page(content, pictures)


def _workbook(content: Content) -> bytes:
    rows = [["Instance", content.instance.name, scope(content)]]
    rows += [[each.label, each.value, each.note] for each in figures(content)]
    sheets = tables(content, content.dates or content.instance.period_labels or ())
    return book_file([*sheets, Table("Summary", ["Figure", "Value", "Note"], rows)])
