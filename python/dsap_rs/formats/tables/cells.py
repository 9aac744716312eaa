"""Turns a table's cells into the values of fields."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from typing import Any

from dsap_rs.formats.dated import DatedNeed
from dsap_rs.formats.draft import UNREAD, Entry
from dsap_rs.formats.names import Names, folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import notation, numbers
from dsap_rs.formats.tables.dates import DateReader
from dsap_rs.formats.tables.grid import Cell, CellError, as_text, cell_at
from dsap_rs.formats.tables.schema import key
from dsap_rs.formats.tables.table import Table
from dsap_rs.model.fields import COUNT
from dsap_rs.model.wording import shown

Converter = Callable[[Cell], Any]

_NUMBER_COLUMNS = (
    *("x", "y", "capacity", "count", "size", "cost_per_distance", "cost_per_move", "length"),
    *("start", "end", "period"),
)
_NOTHING = ("-", "\u2013", "\u2014", "n/a")
_UNLIMITED = ("unlimited", "no limit", "inf", "∞")
_FLAGS = dict.fromkeys(
    ("yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero"), True
) | dict.fromkeys(("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso"), False)
_RANGE_WORD = re.compile(r" (?:to|until|-) |\.\.+|[\u2013\u2014]", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"(\d+) ?- ?(\d+)|\[(\d+), ?(\d+)\]")
_TWO_DATES = re.compile(r"([\d/.]{6,10})-([\d/.]{6,10})|(\d{4}-[\d:T -]+)/(\d{4}-[\d:T -]+)")


def entries(table: Table, converters: dict[str, Converter], problems: list[str]) -> list[Entry]:
    """An entry for each row, with a field for each cell that says something."""
    found = []
    for number, cells in table.rows:
        places = {
            name: f"{table.grid.place(number, position)} ({name})"
            for name, position in table.columns.items()
        }
        entry = Entry({}, table.grid.place(number), places)
        for name, position in table.columns.items():
            fill(entry, name, cell_at(cells, position), converters[name], problems)
        found.append(entry)
    return found


def fill(entry: Entry, name: str, cell: Cell, convert: Converter, problems: list[str]) -> None:
    """Set a field from a cell, unless that is blank."""
    try:
        if cell != "" and (value := convert(cell)) is not None:
            entry.fields[name] = value
    except CellError as error:
        problems.append(f"{entry.where(name)}: {error}")
        entry.fields[name] = UNREAD


def is_nothing(cell: Cell) -> bool:
    """Whether it is blank, or has the dash that people put for a blank."""
    return isinstance(cell, str) and (not cell or cell.lower() in _NOTHING)


def text(cell: Cell) -> str:
    """A name or a label."""
    return notation.unquoted(as_text(cell))


def optional_text(cell: Cell) -> str | None:
    """A name, where a dash means none."""
    return None if cell in _NOTHING[:3] else text(cell)


def keyword(cell: Cell) -> str:
    """A word such as `workspace`, in any letter case."""
    return key(text(cell)) or text(cell)


def flag(cell: Cell) -> bool:
    """Yes or no."""
    word = "no" if is_nothing(cell) else folded(as_text(cell))
    if word not in _FLAGS:
        raise CellError(f"{shown(as_text(cell))} is neither yes nor no; give one of them")
    return _FLAGS[word]


class CellReader:
    """The converters that depend on a table's decimal mark and order of dates."""

    def __init__(
        self,
        table: Table,
        dates: DateReader,
        options: ReadOptions,
        number_columns: Iterable[str] = _NUMBER_COLUMNS,
    ) -> None:
        self._dates = dates
        self._numbers = numbers.NumberReader(
            table.cells(*number_columns), table.grid.delimiter, options.decimal_mark
        )

    def number(self, cell: Cell) -> float | None:
        """A number."""
        return None if is_nothing(cell) else self._numbers.read(cell)

    def capacity(self, cell: Cell) -> float | None:
        """A number, or a word for no limit."""
        return None if as_text(cell).lower() in _UNLIMITED else self.number(cell)

    def when(self, cell: Cell) -> Any:
        """A period number or a moment."""
        if isinstance(cell, datetime):
            # A workbook holds times as fractions of a day, which formulas leave slightly off.
            nearest = cell + timedelta(seconds=0.5) if cell.year < 9999 else cell
            return nearest.replace(microsecond=0, tzinfo=None)
        if isinstance(cell, date):
            return cell
        if isinstance(cell, float) or numbers.readings(as_text(cell)):
            return self._numbers.read(cell)
        return self._dates.read(as_text(cell)) or UNREAD

    def ranges(self, cell: Cell) -> Any:
        """Such as `2; 5 to 6` or `2027-03-01 to 2027-03-05`."""
        if is_nothing(cell):
            return None
        pieces: Iterable[Cell] = _range_items(cell) if isinstance(cell, str) else [cell]
        spans = [self._range(piece) for piece in pieces]
        return UNREAD if any(UNREAD in span for span in spans) else spans

    def one_range(self, cell: Cell) -> Any:
        """Such as `2 to 9`."""
        spans = self.ranges(cell)
        if not spans or spans is UNREAD:
            return spans or None
        if len(spans) > 1:
            raise CellError(f"{shown(cell)} has several ranges; give one, such as 2 to 9")
        return spans[0]

    def _range(self, piece: Cell) -> tuple[Any, Any]:
        ends: list[Cell] = [piece]
        if isinstance(piece, str):
            piece = re.sub(r"(?i)^from ", "", " ".join(piece.split()))
            pair = _TWO_NUMBERS.fullmatch(piece) or _TWO_DATES.fullmatch(piece)
            parts = pair.groups() if pair else _RANGE_WORD.split(piece)
            ends = [part.strip() for part in parts if part is not None]
        if len(ends) > 2 or "" in ends:
            raise CellError(f"{shown(piece)} is no range; give its first and last, such as 5 to 6")
        first, last = self.when(ends[0]), self.when(ends[-1])
        if UNREAD not in (first, last) and isinstance(first, date) != isinstance(last, date):
            raise CellError(f"{shown(piece)} mixes a number and a date; write both ends in full")
        return first, last

    def needs(self, cell: Cell, known: Names, *, commas_are_text: bool) -> Any:
        """Such as `Crane; 2 x Welder (from 3 to 4)`."""
        found = []
        for item in _list_items(cell, lambda at: known.find(notation.need(at, known).name)):
            written = notation.need(item, known)
            is_doubtful = "," in item and '"' not in item and not known.find(written.name)
            if is_doubtful and "," in written.name and not commas_are_text:
                raise CellError(
                    f"{shown(item)} may be one resource or several; separate names with ; "
                    "or list the resources in a resources table"
                )
            count: Any = self._numbers.read(written.units) if written.units else 1
            if not COUNT.accepts(count):
                raise CellError(COUNT.complaint(f"the count in {shown(item)}", count))
            start, end = (
                self.when(at.strip()) if at else None for at in (written.start, written.end)
            )
            if UNREAD in (start, end):
                return UNREAD
            found.append(DatedNeed(written.name, count, start, end))
        return found


def name_list(cell: Cell, known: Names) -> list[str] | None:
    """Such as `Bay 1; Bay 2`."""
    if cell in _NOTHING[:3]:
        return None
    return list(map(notation.unquoted, _list_items(cell, known.find)))


def _list_items(cell: Cell, find: Callable[[str], str | None]) -> list[str]:
    """Commas separate too, where they stand between known names."""
    found = []
    for item in [] if cell in _NOTHING[:3] else notation.items(as_text(cell)):
        pieces = [piece.strip() for piece in item.split(",") if piece.strip()]
        is_list = "," in item and '"' not in item and not find(item) and all(map(find, pieces))
        found += pieces if is_list else [item]
    return found


def _range_items(cell: str) -> list[str]:
    if re.fullmatch(r"\[[\d\s,\[\]]*\]", cell):
        return re.findall(r"\[\d+, ?\d+\]", cell) or ([] if cell == "[]" else [cell])
    if re.fullmatch(r"[\d\s,;-]+", cell) and re.search(r"-|, ", cell):
        cell = cell.replace(",", ";")
    return notation.items(cell)
