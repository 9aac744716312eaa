"""Reads a machine from JSON, tables or a benchmark file.

The tables are `jobs`, and optionally `setups` and `settings`. A benchmark file has the number of
jobs, a line for each, and then the rows of setups.
"""

import re
from collections.abc import Callable
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import Lists, from_entries
from dsap_rs.formats.draft import Entry, names_of
from dsap_rs.formats.json_files import MACHINE_FORMAT
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.distances import Matrix
from dsap_rs.formats.tables.schema import Schema
from dsap_rs.formats.tables.table_set import TableSet
from dsap_rs.formats.tables.values import CellError
from dsap_rs.formats.text import read_text
from dsap_rs.model.values import whole
from dsap_rs.model.wording import shown
from dsap_rs.schedule.machine.model import COLUMNS, SETUP, Job, Machine
from dsap_rs.schedule.problem import TABLE_FILES, json_reader, read_problem

_JOBS = Schema(
    ("name", "duration", "due_by"),
    ("due_from", "earliness_cost", "tardiness_cost"),
    {
        "name": ("job name", "job", "order", "id"),
        "duration": ("processing time",),
        "due_by": ("due", "due date", "due to", "window end"),
        "due_from": ("window start",),
        "earliness_cost": ("earliness", "earliness weight", "early cost"),
        "tardiness_cost": ("tardiness", "tardiness weight", "lateness cost", "late cost", "weight"),
    },
)
_DECIMAL = re.compile(r"[-+]?[0-9]{0,18}\.?[0-9]{1,30}([eE][-+]?[0-9]{1,2})?|[0-9]{1,18}\.")


def read_machine(
    path: AnyPath,
    *,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Machine:
    """Read JSON, a workbook, CSV files, or a benchmark file (.dat or .txt).

    The options are those of `dsap_rs.read`.

    Raises:
        InputError: With every problem found, each naming the file and the place in it.
    """
    readers = {
        ".json": json_reader(Machine, MACHINE_FORMAT),
        **dict.fromkeys((".dat", ".txt"), _read_benchmark),
        **dict.fromkeys(TABLE_FILES, _read_tables),
    }
    return read_problem(
        path, "a machine", readers, decimal_mark, encoding, on_note, _read_benchmark
    )


def _read_tables(path: Path, options: ReadOptions) -> Machine:
    tables = TableSet(path, "jobs", ("setups",), options)
    settings = tables.settings()
    table = tables.table("jobs", _JOBS)
    assert table is not None, "a table set has its main table"
    limits.MACHINE_JOBS.require(len(table.rows))
    jobs = tables.entries(table)
    names = names_of(jobs)
    # The matrix cannot be matched to jobs that lack names of their own, which validation reports.
    if "setups" in tables.sources and len(set(names)) == len(jobs) > 0:
        try:
            matrix = _Setups(tables.sources["setups"].readings(), names, options)
            settings.fields["setups"] = matrix.values()
        except InputError as error:
            tables.problems += error.faults
    return from_entries(Machine, settings, {"jobs": (Job, jobs)}, tables.problems)


class _Setups(Matrix):
    noun = "job"

    def value(self, start: str, end: str) -> float:
        cell = self.cell(start, end)
        if cell == "" and start != end:
            raise CellError(f"the setup from {start!r} to {end!r} is missing; give it, or 0")
        setup: float = 0 if cells.is_nothing(cell) else whole(self.numbers.read(cell))
        if not SETUP.accepts(setup):
            raise CellError(SETUP.complaint("a setup", setup))
        return setup


def _read_benchmark(path: Path, options: ReadOptions) -> Machine:
    """Line breaks count, so that a short or long row is named and never shifts the others."""
    numbered = enumerate(read_text(path, options, limits.NUMBER_FILE_BYTES).split("\n"), 1)
    lines = [(f"line {number}", line) for number, line in numbered if line.strip()]
    if not lines:
        raise InputError("the file is empty; it should begin with the number of jobs")
    (place, opening), *body = lines
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", opening := opening.strip()):
        raise InputError(f"{place}: this must be the number of jobs alone, not {shown(opening)}")
    limits.MACHINE_JOBS.require(size := int(opening))
    jobs = [_job(place, line.split(), size) for place, line in body[:size]]
    if len(body) < 2 * size:
        raise InputError(
            f"{lines[-1][0]}: the file ends after {len(jobs)} jobs and {len(body) - len(jobs)} "
            f"rows of setups, and should have {size} of each; is it cut short?"
        )
    if surplus := body[2 * size :]:
        raise InputError(
            f"{surplus[0][0]}: this comes after the last of {size} rows of setups; remove it or "
            "correct the number of jobs"
        )
    setups = [Entry({"values": list(map(_number, line.split()))}, at) for at, line in body[size:]]
    lists: Lists = {"jobs": (Job, jobs), "setups": (lambda values: values, setups)}
    return from_entries(Machine, Entry({"name": path.stem}), lists)


def _job(place: str, words: list[str], size: int) -> Entry:
    if len(words) != len(COLUMNS):
        raise InputError(
            f"{place}: each of the {size} jobs has six values ({', '.join(COLUMNS)}), not "
            f"{len(words)}; correct this line or the number of jobs"
        )
    return Entry(dict(zip(COLUMNS, [words[0], *map(_number, words[1:])], strict=True)), place)


def _number(word: str) -> float | str:
    """What is no number is left for the model to report."""
    if word.isdecimal() and len(word) <= 18:
        return int(word)
    if not _DECIMAL.fullmatch(word):
        return word
    return int(value) if (value := float(word)).is_integer() else value
