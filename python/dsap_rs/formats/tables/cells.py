"""The notation of cells: names, flags, ranges, lists and needs, such as `2 x Welder (from 3)`.

A name that would be misread goes in double quotes, with JSON's escapes. The functions that write
the notation come last, and mirror those that read it.
"""

import json
import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from dsap_rs.formats.draft import UNREAD, DatedNeed, Entry, Names, folded
from dsap_rs.formats.tables import values
from dsap_rs.formats.tables.schema import is_total_label, key
from dsap_rs.formats.tables.table import Table, cell_at
from dsap_rs.formats.tables.values import Cell, CellError, DateReader, NumberReader, as_text
from dsap_rs.model import Need
from dsap_rs.model.fields import COUNT
from dsap_rs.model.parts import FIRST_USE, LAST_USE
from dsap_rs.model.wording import shown

Converter = Callable[[Cell], Any]

_DASHES = ("-", "\u2013", "\u2014")
_EMPTY_LIST = "(none)"
# What a converter gives for `any`, since None stands for a blank.
_NO_LIMIT = object()
_UNLIMITED = ("any", "unlimited", "no limit", "inf", "∞")
_FLAGS = dict.fromkeys(
    ("yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero"), True
) | dict.fromkeys(("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso"), False)
# Ranges, such as `5 to 6`, `5-6`, `[5, 6]` and `2027-03-01/2027-03-05`.
_RANGE_WORD = re.compile(r" (?:to|until|-) |\.\.+|[\u2013\u2014]", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"(\d+) ?- ?(\d+)|\[(\d+), ?(\d+)\]")
_TWO_DATES = re.compile(r"([\d/.]{6,10})-([\d/.]{6,10})|(\d{4}-[\d:T -]+)/(\d{4}-[\d:T -]+)")
# As in `first use; last use`, which is how a list of the two ends reads.
_MARK_BESIDE_USE = re.compile(r"(?<=use) ?[;,-] ?| ?[;,-] ?(?=last)", re.IGNORECASE)
_USES = {key(word): word for word in (FIRST_USE, LAST_USE)}
# An item of a list is [count] name [window], such as `2 x "Jack; small" (from 3 to 4)`.
QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_COUNT = r"(?P<count>[0-9][0-9.,]{0,11}) {0,3}(?:[xX] |[\xd7*]) {0,3}"
_WINDOW = (
    r"\((?i:(?=from |to |until )(?:from (?P<start>(?=[^()]*?\d)[^()]{1,80}?))?"
    r" ?(?:\b(?:to|until) (?P<end>(?=[^()]*?\d)[^()]{1,80}))?)\)"
)
_ITEM = re.compile(rf"[^\S\n]*(?:{_COUNT})?{QUOTED} *(?:{_WINDOW} *)?(?=[;\n]|\Z)|[^;\n]+")
_QUOTED_NAME = re.compile(QUOTED)
_LEADING_COUNT = re.compile(_COUNT)
# As in `2xWelder` and `Welder x 2`, which could be names such as `4x4` and `Beam 2 x 4`.
_LOOSE_COUNTS = (
    re.compile(r"(?P<count>[0-9]{1,7}) ?[xX]? ?(?P<name>.+)"),
    re.compile(r"(?P<name>.+) [xX\xd7] ?(?P<count>[0-9]{1,7})"),
)
_TRAILING_WINDOW = re.compile(rf"{_WINDOW}\Z")
# Spreadsheets run what opens with = + - or @, and XlsxWriter takes <r> and _x0041_ as markup.
_NEEDS_QUOTES = re.compile(r'\A["=+\-@<]|_x[0-9a-fA-F]{4}')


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
            entry.fields[name] = None if value is _NO_LIMIT else value
    except CellError as error:
        problems.append(f"{entry.where(name)}: {error}")
        entry.fields[name] = UNREAD


def is_nothing(cell: Cell) -> bool:
    """Whether it is blank, or has the dash that people put for a blank."""
    return isinstance(cell, str) and cell.lower() in ("", "n/a", *_DASHES)


def text(cell: Cell) -> str:
    """A name or a label."""
    return _unquoted(as_text(cell))


def optional_text(cell: Cell) -> str | None:
    """A name, where a dash means none."""
    return None if cell in _DASHES else text(cell)


def keyword(cell: Cell) -> str:
    """A word such as `workspace`, in any letter case."""
    return key(text(cell)) or text(cell)


def flag(cell: Cell) -> bool:
    """Yes or no."""
    word = "no" if is_nothing(cell) else folded(as_text(cell))
    if word not in _FLAGS:
        raise CellError(f"{shown(as_text(cell))} is neither yes nor no; give one of them")
    return _FLAGS[word]


def name_list(cell: Cell, known: Names) -> list[str] | None:
    """Such as `Bay 1; Bay 2`."""
    if cell in _DASHES:
        return None
    return list(map(_unquoted, _list_items(cell, known.find)))


class CellReader:
    """The converters that depend on a table's decimal mark and order of dates."""

    def __init__(self, numbers: NumberReader, dates: DateReader) -> None:
        self.numbers, self._dates = numbers, dates

    def number(self, cell: Cell) -> float | None:
        """A number."""
        return None if is_nothing(cell) else self.numbers.read(cell)

    def limit(self, cell: Cell) -> object:
        """A number, or a word for no limit."""
        return _NO_LIMIT if as_text(cell).lower() in _UNLIMITED else self.number(cell)

    def when(self, cell: Cell) -> Any:
        """A period number or a moment."""
        if isinstance(cell, datetime):
            # A workbook holds times as fractions of a day, which formulas leave slightly off.
            nearest = cell + timedelta(seconds=0.5) if cell.year < 9999 else cell
            return nearest.replace(microsecond=0, tzinfo=None)
        if isinstance(cell, date):
            return cell
        if isinstance(cell, float) or values.number_readings(as_text(cell)):
            return self.numbers.read(cell)
        return self._dates.read(as_text(cell)) or UNREAD

    def ranges(self, cell: Cell) -> Any:
        """Such as `2; 5 to 6` or `2027-03-01 to 2027-03-05`."""
        if is_nothing(cell):
            return None
        pieces: Iterable[Cell] = _range_items(cell) if isinstance(cell, str) else [cell]
        spans = [self._range(piece) for piece in pieces]
        return UNREAD if any(UNREAD in span for span in spans) else spans

    def one_range(self, cell: Cell) -> Any:
        """Such as `2 to 9` or `2027-03-01 to last use`."""
        if isinstance(cell, str) and "use" in cell.lower():
            return self._range_of_use(cell)
        spans = self.ranges(cell)
        if not spans or spans is UNREAD:
            return spans or None
        if len(spans) > 1:
            raise CellError(f"{shown(cell)} has several ranges; give one, such as 2 to 9")
        return spans[0]

    def _range_of_use(self, cell: str) -> Any:
        text = _MARK_BESIDE_USE.sub(" to ", " ".join(re.sub(r'[\[\]"]', "", cell).split()))
        ends = [end.strip() for end in _RANGE_WORD.split(re.sub(r"(?i)^from ", "", text))]
        if len(ends) != 2 or not any(key(end) in _USES for end in ends):
            raise CellError(
                f"{shown(cell)} is no range; give both ends, such as first use to last use, "
                "or 3 to last use"
            )
        span = tuple(_USES.get(key(end)) or self.when(end) for end in ends)
        return UNREAD if UNREAD in span else span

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
        for item in _list_items(cell, lambda at: known.find(_split_need(at, known).name)):
            written = _split_need(item, known)
            is_ambiguous = "," in item and '"' not in item and not known.find(written.name)
            if is_ambiguous and "," in written.name and not commas_are_text:
                raise CellError(
                    f"{shown(item)} may be one resource or several; separate names with ; "
                    "or list the resources in a resources table"
                )
            count: Any = self.numbers.read(written.units) if written.units else 1
            if not COUNT.accepts(count):
                raise CellError(COUNT.complaint(f"the count in {shown(item)}", count))
            start, end = (
                self.when(at.strip()) if at else None for at in (written.start, written.end)
            )
            if UNREAD in (start, end):
                return UNREAD
            found.append(DatedNeed(written.name, count, start, end))
        return found


def items(text: str) -> list[str]:
    """A list's items, which semicolons or line breaks separate."""
    if text.lower() == _EMPTY_LIST:
        return []
    return [item for match in _ITEM.finditer(text) if (item := values.trimmed(match[0]))]


def _list_items(cell: Cell, find: Callable[[str], str | None]) -> list[str]:
    """Commas separate too, where they stand between known names."""
    found = []
    for item in [] if cell in _DASHES else items(as_text(cell)):
        pieces = [piece.strip() for piece in item.split(",") if piece.strip()]
        is_list = "," in item and '"' not in item and not find(item) and all(map(find, pieces))
        found += pieces if is_list else [item]
    return found


def _range_items(cell: str) -> list[str]:
    if re.fullmatch(r"\[[\d\s,\[\]]*\]", cell):
        return re.findall(r"\[\d+, ?\d+\]", cell) or ([] if cell == "[]" else [cell])
    if re.fullmatch(r"[\d\s,;-]+", cell) and re.search(r"-|, ", cell):
        cell = cell.replace(",", ";")
    return items(cell)


class _WrittenNeed(NamedTuple):
    """The parts of `2 x Welder (from 3 to 4)`, still as text."""

    name: str
    units: str | None = None
    start: str | None = None
    end: str | None = None


def _split_need(item: str, known: Names) -> _WrittenNeed:
    """Take an item apart. A known name is never split, unless quotes say so."""
    if _QUOTED_NAME.fullmatch(item) or ('"' not in item and known.find(item)):
        return _WrittenNeed(_unquoted(item))
    start = end = count = None
    if window := _TRAILING_WINDOW.search(item):
        item, start, end = item[: window.start()].rstrip(), window["start"], window["end"]
    if '"' in item or not known.find(item):
        if leading := _LEADING_COUNT.match(item):
            item, count = item[leading.end() :], leading["count"]
        elif not _QUOTED_NAME.fullmatch(item) and not known.find(item):
            for loose in (pattern.fullmatch(item) for pattern in _LOOSE_COUNTS):
                if loose and known.find(loose["name"]):
                    item, count = loose["name"], loose["count"]
    return _WrittenNeed(_unquoted(item), count, start, end)


def _unquoted(text: str) -> str:
    """The name that a cell or an item of a list stands for."""
    return str(json.loads(text)) if _QUOTED_NAME.fullmatch(text) else text


def name_text(name: str) -> str:
    """A name, or any other text, alone in a cell."""
    is_plain = (
        not is_nothing(name)
        and name == values.trimmed(name)
        and name.isprintable()
        and not _NEEDS_QUOTES.search(name)
    )
    return name if is_plain and not is_total_label(name) else quoted(name)


def list_text(names: Iterable[str]) -> str:
    """Names in one cell."""
    return "; ".join(map(item_text, names)) or _EMPTY_LIST


def need_text(wanted: Need, known: Names) -> str:
    """A need as an item of a list."""
    count = f"{wanted.count} x " * (wanted.count > 1)
    limits = [f"{word} {at}" for word, at in (("from", wanted.start), ("to", wanted.end)) if at]
    window = f" ({' '.join(limits)})" if limits else ""
    name = item_text(wanted.name)
    is_misread = (
        _LEADING_COUNT.match(name)
        or _TRAILING_WINDOW.search(name)
        or ((count or window) and (known.find(count + name + window) or known.find(count + name)))
    )
    return count + (quoted(wanted.name) if is_misread else name) + window


def item_text(name: str) -> str:
    """A name as an item of a list."""
    needs_quotes = name.lower() == _EMPTY_LIST or any(mark in name for mark in ';,"')
    return quoted(name) if needs_quotes else name_text(name)


def quoted(name: str) -> str:
    """A name in the form that is never misread."""
    text = json.dumps(name, ensure_ascii=False).replace("_x", "\\u005fx")
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in text)
