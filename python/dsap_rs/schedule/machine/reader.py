"""Reads a machine from any of its formats."""

from collections.abc import Callable
from pathlib import Path

from dsap_rs.formats.json_document import MACHINE_FORMAT, Document
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables.folder import CSV_FILES, WORKBOOKS
from dsap_rs.schedule.machine.benchmark_file import read_benchmark
from dsap_rs.schedule.machine.model import Job, Machine
from dsap_rs.schedule.machine.table_files import read_tables
from dsap_rs.schedule.reading import read_problem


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
        ".json": _read_json,
        **dict.fromkeys((".dat", ".txt"), read_benchmark),
        **dict.fromkeys((*WORKBOOKS, *CSV_FILES, ""), read_tables),
    }
    return read_problem(path, "a machine", readers, decimal_mark, encoding, on_note, read_benchmark)


def _read_json(path: Path, options: ReadOptions) -> Machine:
    document = Document(path, MACHINE_FORMAT, options)
    document.fields.setdefault("name", path.stem)
    document.parts("jobs", Job)
    return document.whole(Machine)
