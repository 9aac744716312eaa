"""Reads a job shop from any of its formats."""

from collections.abc import Callable
from pathlib import Path

from dsap_rs.formats.json_document import SHOP_FORMAT, Document
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables.folder import CSV_FILES, WORKBOOKS
from dsap_rs.schedule.reading import read_problem
from dsap_rs.schedule.shop.benchmark_files import read_benchmark
from dsap_rs.schedule.shop.model import Operation, Shop
from dsap_rs.schedule.shop.table_files import read_tables


def read_shop(
    path: AnyPath,
    *,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Shop:
    """Read JSON, a workbook, CSV files, or a benchmark file in the standard or Taillard's layout.

    The options are those of `dsap_rs.read`.

    Raises:
        InputError: With every problem found, each naming the file and the place in it.
    """
    readers = {
        ".json": _read_json,
        **dict.fromkeys((*WORKBOOKS, *CSV_FILES, ""), read_tables),
        **dict.fromkeys((".txt", ".jss", ".dat"), read_benchmark),
    }
    return read_problem(path, "a shop", readers, decimal_mark, encoding, on_note, read_benchmark)


def _read_json(path: Path, options: ReadOptions) -> Shop:
    document = Document(path, SHOP_FORMAT, options)
    document.fields.setdefault("name", path.stem)
    document.parts("operations", Operation)
    return document.whole(Shop)
