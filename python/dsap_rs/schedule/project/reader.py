"""Reads a project from any of its formats."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from dsap_rs.formats.json_document import PROJECT_FORMAT, Document
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables.folder import CSV_FILES, WORKBOOKS
from dsap_rs.schedule.project.benchmark_files import read_patterson, read_psplib
from dsap_rs.schedule.project.model import Pool, Project, Task
from dsap_rs.schedule.project.table_files import read_tables
from dsap_rs.schedule.reading import read_problem


def read_project(
    path: AnyPath,
    *,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Project:
    """Read JSON, a workbook, CSV files, a PSPLIB .sm file or a Patterson .rcp file.

    The options are those of `dsap_rs.read`. `Project.replace` adds a deadline and costs.

    Raises:
        InputError: With every problem found, each naming the file and the place in it.
    """
    readers = {
        ".json": _read_json,
        ".sm": read_psplib,
        ".rcp": read_patterson,
        **dict.fromkeys((*WORKBOOKS, *CSV_FILES, ""), read_tables),
    }
    return read_problem(path, "a project", readers, decimal_mark, encoding, on_note)


def _read_json(path: Path, options: ReadOptions) -> Project:
    document = Document(path, PROJECT_FORMAT, options)

    def report_repeats(activity: dict[str, Any], place: Callable[[], str]) -> None:
        for key in ("duration", "needs"):
            document.report_repeats(activity.get(key), f"{place()}: {key}: ")

    document.fields.setdefault("name", path.stem)
    document.report_repeats(document.fields.get("scenarios"), "scenarios: ")
    document.parts("resources", Pool)
    document.parts("activities", Task, report_repeats)
    return document.whole(Project)
