"""A shop as tables: `operations`, and optionally `machines` and `settings`."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from dsap_rs.formats.draft import Entry, names_of
from dsap_rs.formats.names import Names, folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.records import Lists, from_entries
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.cells import Converter
from dsap_rs.formats.tables.grid import Cell
from dsap_rs.formats.tables.schema import Schema
from dsap_rs.formats.tables.table_set import TableSet
from dsap_rs.limits import OPERATIONS
from dsap_rs.schedule.shop.model import Operation, Shop

_MACHINE = ("machine name", "work centre", "work center", "resource")
_MACHINES = Schema(("name",), (), {"name": ("machine", *_MACHINE)})
_OPERATIONS = Schema(
    ("job", "machine", "duration"),
    ("step", "name"),
    {
        "job": ("job name",),
        "machine": _MACHINE,
        "duration": ("processing time", "time"),
        "step": ("sequence", "seq", "operation number", "operation no"),
        "name": ("operation name", "operation", "description"),
    },
)


def read_tables(path: Path, options: ReadOptions) -> Shop:
    """Read a workbook, a folder of CSV files, or a CSV file of operations."""
    tables = TableSet(path, "operations", ("machines",), options)
    settings = tables.settings()
    machine_table = tables.table("machines", _MACHINES)
    machines: list[Entry] = tables.entries(machine_table) if machine_table else []
    table = tables.table("operations", _OPERATIONS)
    assert table is not None, "a table set has its main table"
    OPERATIONS.require(len(table.rows), table.grid.title)
    operations = tables.entries(table, job=_respelling(), machine=_respelling(names_of(machines)))
    if "step" not in table.columns:
        _take_numbers_as_steps(operations)
    for column in ("job",) if machine_table else ("job", "machine"):
        _note_twins(operations, column, options)
    lists: Lists = {"operations": (Operation, operations)}
    if machine_table:
        lists = {**lists, "machines": (lambda name: name, machines)}
    return from_entries(Shop, settings, lists, tables.problems)


def _take_numbers_as_steps(operations: Sequence[Entry]) -> None:
    """A column `operation` may hold 10, 20, 30, and the rows need not be in that order."""
    if all(re.fullmatch("[0-9]{1,9}", str(each.fields.get("name"))) for each in operations):
        for each in operations:
            each.fields["step"] = int(each.fields.pop("name"))
            each.field_places = {**each.field_places, "step": each.where("name")}


def _note_twins(operations: Sequence[Entry], column: str, options: ReadOptions) -> None:
    """With no list to hold the names against, a slip would pass for another job or machine."""
    first: dict[str, str] = {}
    for each in operations:
        if isinstance(name := each.fields.get(column), str):
            twin = first.setdefault(folded(name).replace(" ", "").strip(".,;:"), name)
            if twin != name:
                options.note(f"{each.where(column)}: took {name!r} and {twin!r} as two {column}s")


def _respelling(names: Iterable[str] = ()) -> Converter:
    """Spells a name as it is listed, or else as it was first written."""
    known, first = Names(names), dict[str, str]()

    def respell(cell: Cell) -> str:
        name = cells.text(cell)
        return known.find(name) or first.setdefault(folded(name), name)

    return respell
