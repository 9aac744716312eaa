"""A set of tables: which sheet or file holds which, and the settings that any set may have."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.draft import Entry
from dsap_rs.formats.json_files import check_version
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells, schema
from dsap_rs.formats.tables.cells import CellReader, Converter
from dsap_rs.formats.tables.table import Grid, Table, cell_at, find_table, readings
from dsap_rs.formats.tables.values import DateReader, NumberReader
from dsap_rs.model.wording import Speller, listed, shown

_VERSION = "version"


@dataclass(frozen=True, slots=True)
class Source:
    """A sheet or a file, and the table that it holds. `readings` gives the grids that it may be."""

    name: str
    table: str | None
    readings: Callable[[], list[Grid]]


class TableSet:
    """A workbook, a folder of CSV files, or one CSV file with the `others` that lie beside it.

    A lone file or sheet is the `main` table, whatever its name.

    Attributes:
        sources: By the name of the table.
        problems: What is wrong so far, to be raised with what validation finds.
        name: That of the file or folder.
        folder: The one from which paths in the tables start.
    """

    def __init__(
        self, path: Path, main: str, others: Collection[str], options: ReadOptions
    ) -> None:
        self.sources: dict[str, Source] = {}
        self.problems: list[str] = []
        self.name = path.resolve().name if path.is_dir() else path.stem
        self.folder = path if path.is_dir() else path.parent
        self._options, self._main, self._known = options, main, (main, *others, "settings")
        if path.is_dir():
            self._assign("file", self._files(schema.csv_files(path)))
        elif path.suffix.lower() in schema.WORKBOOKS:
            self._assign("sheet", self._sheets(path))
        else:
            lone = Source(path.name, main, partial(readings, path, options))
            self._assign("file", [lone, *self._beside(path)])

    def table(self, name: str, columns: schema.Schema) -> Table | None:
        """The table of that name, if there is one."""
        if name not in self.sources:
            return None
        try:
            return find_table(self.sources[name].readings(), columns, self.problems, self._options)
        except InputError as error:
            raise InputError(*self.problems, *error.faults) from None

    def reader(self, table: Table, number_columns: Iterable[str]) -> CellReader:
        """The converters for a table's numbers and lists."""
        mark = self._options.decimal_mark
        numbers = NumberReader(table.cells(*number_columns), table.grid.delimiter, mark)
        return CellReader(numbers, DateReader((), self._options))

    def entries(self, table: Table, **converters: Converter) -> list[Entry]:
        """An entry for each row. `name` is text, and a column without a converter has numbers."""
        converters.setdefault("name", cells.text)
        numeric = [column for column in table.columns if column not in converters]
        number = self.reader(table, numeric).number
        return cells.entries(table, dict.fromkeys(numeric, number) | converters, self.problems)

    def settings(self, numbers: Iterable[str] = (), **converters: Converter) -> Entry:
        """The top-level fields. The name is the file's, unless it is stated."""
        entry = Entry()
        if table := self.table("settings", schema.SCHEMAS["settings"]):
            refuse_other_versions(table, "dsap-tables")
            numeric = dict.fromkeys(numbers, self.reader(table, ["value"]).number)
            known = {"name": cells.text, **numeric, **converters}
            entry = stated_settings(table, self.problems, known)
        entry.fields.setdefault("name", self.name)
        return entry

    def _files(self, paths: Iterable[Path]) -> list[Source]:
        return [
            Source(at.name, schema.table_in(at, self._known), partial(readings, at, self._options))
            for at in paths
        ]

    def _beside(self, path: Path) -> list[Source]:
        files = self._files(at for at in schema.csv_files(path.parent) if at.name != path.name)
        found = [file for file in files if file.table]
        # Where another file has the main table's name, the rest belong to that one.
        if any(file.table == self._main for file in found):
            return []
        for file in files:
            # Only a note, since a lone file's neighbours may have nothing to do with it.
            if not file.table and (meant := self._meant(Path(file.name).stem, self._known[1:])):
                self._options.note(f"left out {file.name}; to have it read, name it {meant}.csv")
        if not found:
            return []
        self._options.note(f"also read {listed([file.name for file in found])}, beside {path.name}")
        return found

    def _sheets(self, path: Path) -> list[Source]:
        from dsap_rs.formats.tables.workbook import Workbook  # Keeps calamine off the start-up.

        book = Workbook(path)

        def grids(name: str) -> list[Grid]:
            if not book.sheets[name]:
                self._options.note(f"read the hidden sheet {name!r} of {path.name}")
            return [book.grid(name)]

        tables = {name: schema.table_named(name, self._known) for name in book.sheets}
        unnamed = [name for name, table in tables.items() if book.sheets[name] and not table]
        if unnamed and not {"locations", "activities", self._main} & set(tables.values()):
            filled = [name for name in unnamed if len(unnamed) == 1 or book.grid(name).rows]
            if len(filled) == 1:
                tables[filled[0]] = self._main
        return [Source(name, table, partial(grids, name)) for name, table in tables.items()]

    def _meant(self, title: str, absent: Collection[str]) -> str | None:
        """The table that a title misspells. Beside `zones`, `zones 2` is only a copy."""
        title = title.rpartition(" - ")[2]
        word = schema.key(title)
        rules = (at for at in self._known if at in schema.RULE_TABLES and not word.startswith(at))
        return schema.misspelling_of(title, (*absent, *rules))

    def _assign(self, noun: str, sources: list[Source]) -> None:
        """Give each table its one source, which is a "file" or a "sheet"."""
        problems = []
        for source in sources:
            if source.table and self.sources.setdefault(source.table, source) is not source:
                both = listed([self.sources[source.table].name, source.name])
                problems.append(f"the {noun}s {both} both hold the {source.table}; keep one")
        others = [source.name for source in sources if not source.table]
        absent = [table for table in self._known if table not in self.sources]
        for name in others:
            if meant := self._meant(Path(name).stem if noun == "file" else name, absent):
                advice = f"name it {meant!r}, or something unlike it"
                problems.append(f"unknown {noun} {name!r}; {advice}")
        if problems:
            raise InputError(*problems)
        if others:
            self._options.note(f"left out the {noun}{'s' * (len(others) > 1)} {listed(others)}")
        if self._main in absent:
            name = f"{self._main}.csv" if noun == "file" else repr(self._main)
            advice = "add it, or rename the one that has them"
            raise InputError(f"there is no {noun} named {name}; {advice}")


def refuse_other_versions(table: Table, file_format: str) -> None:
    """Tables that state no version are of the first."""
    left, right = table.columns["setting"], table.columns["value"]
    for number, row in table.rows:
        text = str(cell_at(row, right)).strip()
        if text and schema.key(str(cell_at(row, left))) == _VERSION:
            whole = re.fullmatch(r"([0-9]{1,9})([.,]0+)?", text)
            try:
                check_version(int(whole[1]) if whole else text, file_format)
            except InputError as error:
                raise InputError(error.faults[0].within(table.grid.place(number, right))) from None


def stated_settings(
    table: Table, problems: list[str], converters: Mapping[str, Converter]
) -> Entry:
    """The settings that have a value, other than the version."""
    names, places = {schema.key(name): name for name in converters}, dict[str, str]()
    entry = Entry(field_places=places)
    left, right = table.columns["setting"], table.columns["value"]
    for number, row in table.rows:
        written, place = str(cell_at(row, left)), table.grid.place(number, left)
        if schema.key(written) == _VERSION:
            continue
        if (name := names.get(schema.key(written))) is None:
            choices = f"the settings are {', '.join(converters)}"
            advice = Speller(converters).advice(written, choices)
            problems.append(f"{place}: unknown setting {shown(written)}; {advice}")
        elif name in places:
            problems.append(f"{place}: {name} is set a second time; keep one")
        else:
            places[name] = table.grid.place(number, right)
            cells.fill(entry, name, cell_at(row, right), converters[name], problems)
    return entry
