"""A shop as tables: `operations`, and optionally `machines` and `settings`."""

from collections.abc import Iterable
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
    operations = tables.entries(table, job=_respelling(), machine=_respelling(names_of(machines)))
    lists: Lists = {"operations": (Operation, operations)}
    if machine_table:
        lists = {**lists, "machines": (lambda name: name, machines)}
    return from_entries(Shop, settings, lists, tables.problems)


def _respelling(names: Iterable[str] = ()) -> Converter:
    """Spells a name as it is listed, or else as it was first written."""
    known, first = Names(names), dict[str, str]()

    def respell(cell: Cell) -> str:
        name = cells.text(cell)
        return known.find(name) or first.setdefault(folded(name), name)

    return respell
