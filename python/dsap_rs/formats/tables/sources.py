"""Finds which sheet or file holds which table."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import csv_file
from dsap_rs.formats.tables.folder import WORKBOOKS, csv_files, table_in
from dsap_rs.formats.tables.grid import Grid
from dsap_rs.formats.tables.schema import TABLES, slip_for, table_named
from dsap_rs.model.wording import listed

# What a CSV file that is named alone brings with it from its folder.
_COMPANIONS = {
    "locations": ("distances", "roads", "resources", "settings"),
    "activities": ("resources", "periods", "settings"),
}


@dataclass(frozen=True, slots=True)
class Source:
    """A sheet or a file. `readings` gives the grids that it may be."""

    name: str
    table: str | None
    readings: Callable[[], list[Grid]]


def find_tables(
    path: Path, main: str, options: ReadOptions, tables: Collection[str] = TABLES
) -> dict[str, Source]:
    """The sources by table. A lone file or sheet is the `main` table, whatever its name.

    `tables` are the names to look for, by default an instance's.
    """
    if path.is_dir():
        sources = [_file(each, table_in(each, tables), options) for each in csv_files(path)]
        found, noun = _by_table(sources, "file", options, tables), "file"
    elif path.suffix.lower() in WORKBOOKS:
        found, noun = (
            _by_table(_sheets(path, main, options, tables), "sheet", options, tables),
            "sheet",
        )
    else:
        return _with_companions(path, main, options, tables)
    if main not in found:
        name = f"{main}.csv" if noun == "file" else repr(main)
        raise InputError(
            f"there is no {noun} named {name}; add it, or rename the one that has them"
        )
    return found


def _file(path: Path, table: str | None, options: ReadOptions) -> Source:
    return Source(path.name, table, partial(csv_file.readings, path, options))


def _sheets(path: Path, main: str, options: ReadOptions, known: Collection[str]) -> list[Source]:
    from dsap_rs.formats.tables.workbook import Workbook

    book = Workbook(path)

    def readings(name: str) -> list[Grid]:
        if not book.sheets[name]:
            options.note(f"read the hidden sheet {name!r} of {path.name}")
        return [book.grid(name)]

    tables = {name: table_named(name, known) for name in book.sheets}
    unnamed = [name for name, table in tables.items() if book.sheets[name] and not table]
    if unnamed and not {"locations", "activities", main} & set(tables.values()):
        filled = [name for name in unnamed if len(unnamed) == 1 or book.grid(name).rows]
        if len(filled) == 1:
            tables[filled[0]] = main
    return [Source(name, table, partial(readings, name)) for name, table in tables.items()]


def _with_companions(
    path: Path, main: str, options: ReadOptions, tables: Collection[str]
) -> dict[str, Source]:
    beside = {
        each: table_in(each, tables) for each in csv_files(path.parent) if each.name != path.name
    }
    # Where another file has the main table's name, the companions are that one's.
    usual = _COMPANIONS[main] if tables is TABLES else tables
    wanted = () if main in beside.values() else usual
    companions = [_file(each, table, options) for each, table in beside.items() if table in wanted]
    if companions:
        options.note(f"also read {listed([each.name for each in companions])}, beside {path.name}")
    return _by_table([_file(path, main, options), *companions], "file", options, tables)


def _by_table(
    sources: list[Source], noun: str, options: ReadOptions, tables: Collection[str]
) -> dict[str, Source]:
    found: dict[str, Source] = {}
    problems, others = [], []
    for source in sources:
        if source.table and found.setdefault(source.table, source) is not source:
            both = listed([found[source.table].name, source.name])
            problems.append(f"the {noun}s {both} both hold the {source.table}; keep one")
    for name in (source.name for source in sources if not source.table):
        stem = Path(name).stem if noun == "file" else name
        if meant := slip_for(stem, (table for table in tables if table not in found)):
            problems.append(f"unknown {noun} {name!r}; name it {meant!r}, or something unlike it")
        others.append(name)
    if problems:
        raise InputError(*problems)
    if others:
        options.note(f"left out the {noun}{'s' * (len(others) > 1)} {listed(others)}")
    return found
