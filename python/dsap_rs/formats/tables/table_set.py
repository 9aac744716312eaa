"""A set of tables: which sheet or file holds which, and the settings that any set may have."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.draft import Entry
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.cells import CellReader, Converter
from dsap_rs.formats.tables.schema import (
    SCHEMAS,
    TABLES,
    WORKBOOKS,
    Schema,
    csv_files,
    key,
    misspelling_of,
    table_in,
    table_named,
)
from dsap_rs.formats.tables.table import Grid, Table, cell_at, find_table, readings
from dsap_rs.formats.tables.values import DateReader
from dsap_rs.formats.versions import check_version
from dsap_rs.model.wording import Speller, listed, shown

_VERSION = "version"
# What a CSV file that is named alone brings with it from its folder.
_COMPANIONS = {
    "locations": ("distances", "roads", "resources", "settings"),
    "activities": ("resources", "periods", "settings"),
}


class TableSet:
    """A scheduler's workbook, folder of CSV files, or `main` table's file with those beside it.

    Attributes:
        problems: What is wrong so far, to be raised with what validation finds.
    """

    def __init__(
        self, path: Path, main: str, others: Collection[str], options: ReadOptions
    ) -> None:
        self.sources = find_tables(path, main, options, (main, *others, "settings"))
        self.problems: list[str] = []
        self._name = path.resolve().name if path.is_dir() else path.stem
        self._options = options

    def table(self, name: str, schema: Schema) -> Table | None:
        """The table of that name, if there is one."""
        if name not in self.sources:
            return None
        try:
            return find_table(self.sources[name].readings(), schema, self.problems, self._options)
        except InputError as error:
            raise InputError(*self.problems, *error.problems) from None

    def reader(self, table: Table, number_columns: Iterable[str]) -> CellReader:
        """The converters for a table's numbers and lists."""
        return CellReader(table, DateReader((), self._options), self._options, number_columns)

    def entries(self, table: Table, **converters: Converter) -> list[Entry]:
        """An entry for each row. `name` is text, and a column without a converter has numbers."""
        converters.setdefault("name", cells.text)
        numeric = [column for column in table.columns if column not in converters]
        number = self.reader(table, numeric).number
        return cells.entries(table, dict.fromkeys(numeric, number) | converters, self.problems)

    def settings(self, numbers: Iterable[str] = (), **converters: Converter) -> Entry:
        """The top-level fields. The name is the file's, unless it is stated."""
        entry = Entry()
        if table := self.table("settings", SCHEMAS["settings"]):
            refuse_other_versions(table)
            numeric = dict.fromkeys(numbers, self.reader(table, ["value"]).number)
            known = {"name": cells.text, **numeric, **converters}
            entry = stated_settings(table, self.problems, known)
        entry.fields.setdefault("name", self._name)
        return entry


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
        noun, sources = "file", [_file(at, table_in(at, tables), options) for at in csv_files(path)]
    elif path.suffix.lower() in WORKBOOKS:
        noun, sources = "sheet", _sheets(path, main, options, tables)
    else:
        noun, sources = "file", _with_companions(path, main, options, tables)
    found = _by_table(sources, noun, options, tables)
    if main not in found:
        name = f"file named {main}.csv" if noun == "file" else f"sheet named {main!r}"
        raise InputError(f"there is no {name}; add it, or rename the one that has them")
    return found


def _file(path: Path, table: str | None, options: ReadOptions) -> Source:
    return Source(path.name, table, partial(readings, path, options))


def _sheets(path: Path, main: str, options: ReadOptions, known: Collection[str]) -> list[Source]:
    from dsap_rs.formats.tables.workbook import Workbook  # It loads calamine, which is slow.

    book = Workbook(path)

    def grids(name: str) -> list[Grid]:
        if not book.sheets[name]:
            options.note(f"read the hidden sheet {name!r} of {path.name}")
        return [book.grid(name)]

    tables = {name: table_named(name, known) for name in book.sheets}
    unnamed = [name for name, table in tables.items() if book.sheets[name] and not table]
    if unnamed and not {"locations", "activities", main} & set(tables.values()):
        filled = [name for name in unnamed if len(unnamed) == 1 or book.grid(name).rows]
        if len(filled) == 1:
            tables[filled[0]] = main
    return [Source(name, table, partial(grids, name)) for name, table in tables.items()]


def _with_companions(
    path: Path, main: str, options: ReadOptions, tables: Collection[str]
) -> list[Source]:
    beside = {
        each: table_in(each, tables) for each in csv_files(path.parent) if each.name != path.name
    }
    # Where another file has the main table's name, the companions are that one's.
    usual = _COMPANIONS[main] if tables is TABLES else tables
    wanted = () if main in beside.values() else usual
    companions = [_file(each, table, options) for each, table in beside.items() if table in wanted]
    if companions:
        options.note(f"also read {listed([each.name for each in companions])}, beside {path.name}")
    return [_file(path, main, options), *companions]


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
        if meant := misspelling_of(stem, (table for table in tables if table not in found)):
            problems.append(f"unknown {noun} {name!r}; name it {meant!r}, or something unlike it")
        others.append(name)
    if problems:
        raise InputError(*problems)
    if others:
        options.note(f"left out the {noun}{'s' * (len(others) > 1)} {listed(others)}")
    return found


def refuse_other_versions(table: Table) -> None:
    """Tables that state no version are of the first."""
    left, right = table.columns["setting"], table.columns["value"]
    for number, row in table.rows:
        if key(str(cell_at(row, left))) == _VERSION and (text := str(cell_at(row, right)).strip()):
            whole = re.fullmatch(r"([0-9]{1,9})([.,]0+)?", text)
            try:
                check_version(int(whole[1]) if whole else text, "dsap-tables")
            except InputError as error:
                raise InputError(f"{table.grid.place(number, right)}: {error}") from None


def stated_settings(
    table: Table, problems: list[str], converters: Mapping[str, Converter]
) -> Entry:
    """The settings that have a value, other than the version."""
    names, places = {key(name): name for name in converters}, dict[str, str]()
    entry = Entry(field_places=places)
    left, right = table.columns["setting"], table.columns["value"]
    for number, row in table.rows:
        written, place = str(cell_at(row, left)), table.grid.place(number, left)
        if key(written) == _VERSION:
            continue
        if (name := names.get(key(written))) is None:
            choices = f"the settings are {', '.join(converters)}"
            advice = Speller(converters).advice(written, choices)
            problems.append(f"{place}: unknown setting {shown(written)}; {advice}")
        elif name in places:
            problems.append(f"{place}: {name} is set a second time; keep one")
        else:
            places[name] = table.grid.place(number, right)
            cells.fill(entry, name, cell_at(row, right), converters[name], problems)
    return entry
