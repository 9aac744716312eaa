"""The tables of a scheduling problem, read one by one into entries."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.draft import Entry
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells, settings
from dsap_rs.formats.tables.cells import CellReader, Converter
from dsap_rs.formats.tables.dates import DateReader
from dsap_rs.formats.tables.schema import SCHEMAS, Schema
from dsap_rs.formats.tables.sources import find_tables
from dsap_rs.formats.tables.table import Table, find_table


class TableSet:
    """A workbook, a folder of CSV files, or the `main` table's file with those beside it.

    Attributes:
        problems: What is wrong so far, for `records.from_entries` to raise with the rest.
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
            settings.refuse_other_versions(table)
            numeric: Mapping[str, Converter] = dict.fromkeys(
                numbers, self.reader(table, ["value"]).number
            )
            known = {"name": cells.text, **numeric, **converters}
            entry = settings.stated(table, self.problems, known)
        entry.fields.setdefault("name", self._name)
        return entry
