"""A machine as tables: `jobs`, and optionally `setups` and `settings`."""

from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import names_of
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.records import from_entries
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.grid import CellError
from dsap_rs.formats.tables.matrix import Matrix
from dsap_rs.formats.tables.schema import Schema
from dsap_rs.formats.tables.table_set import TableSet
from dsap_rs.model.coercion import whole
from dsap_rs.schedule.machine.model import Job, Machine
from dsap_rs.schedule.machine.validation import SETUP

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


def read_tables(path: Path, options: ReadOptions) -> Machine:
    """Read a workbook, a folder of CSV files, or a CSV file of jobs."""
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
            tables.problems += error.problems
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
