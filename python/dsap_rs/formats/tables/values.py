"""What a cell holds: text, or a number or a date in any of the ways that people write them."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from dsap_rs.formats.dated import beginning, spelt
from dsap_rs.formats.draft import Moment, narrowed
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model.wording import shown

_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"

_CURRENCY = re.compile(r"^[$€£¥]\s*|\s*[$€£¥]$")
_LONGEST_NUMBER = 400
# By decimal mark. The groups are the sign, the whole part, the fraction and the exponent.
_NUMBERS = {
    name: re.compile(
        rf"([+-]?)([1-9][0-9]{{0,2}}(?:[{grouping}\s'\u2019][0-9]{{3}})+|[0-9]*)"
        rf"(?:[{mark}]([0-9]*))?([eE][+-]?[0-9]+)?"
    )
    for name, mark, grouping in (("point", ".", ","), ("comma", ",", "."))
}

# In English, German, French, Spanish, Portuguese, Italian and Dutch, without accents.
_MONTHS = (
    "january januar janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_LONGEST_DATE = 80
_WEEKDAY = re.compile(rf"^({'|'.join(_WEEKDAYS)})[a-z]*\.?,?\s+")
# P6 marks an actual date with A and a constrained one with a star.
_P6_MARK = re.compile(r"(\s+a|\s*\*)$")
_TIME = re.compile(
    r"(?:,?\s+(?:at\s+)?|t)(?P<hour>\d{1,2})(?=:|\s*[ap]\.?m)"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/. 年]) ?(\d{1,2}) ?[-/. 月] ?(\d{1,4})[.日]?")
_NUMERIC_INSIDE = re.compile(r"(?<![\d/.])\d{1,2}([-/.])\d{1,2}\1(?:\d{4}|\d\d)(?![\d/.])")
_FILLERS = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b")


class CellError(Exception):
    """A cell cannot be read. The message has the cause and the remedy, but not the place."""


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell without a usable value, such as a formula that failed."""

    reason: str


# A blank cell is "". Text is trimmed.
Cell = str | int | float | bool | date | time | timedelta | Broken


def trimmed(text: str) -> str:
    """Without the spaces, visible or not, at either end."""
    return text.strip().strip(_INVISIBLE).strip()


def as_text(cell: Cell) -> str:
    """What the cell shows: a name typed as 101 is `101`, though a workbook stores 101.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Broken):
        raise CellError(cell.reason)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return spelt(cell) if isinstance(cell, date) else str(cell)


class NumberReader:
    """Reads one table's numbers, such as `1250.5`, `1.250,5`, `1 250,5` and `$1,250.50`.

    Those that fit only one decimal mark, such as 2,5, decide ambiguous ones such as 1,250.
    """

    def __init__(self, cells: Iterable[Cell], delimiter: str | None, mark: str | None) -> None:
        self._stated_mark = mark or ""
        self._delimiter = delimiter
        texts = {cell for cell in cells if isinstance(cell, str)}
        self._known = {text: number_readings(text) for text in texts}
        self._marks = {mark for found in self._known.values() if len(found) == 1 for mark in found}

    def read(self, cell: Cell) -> float:
        """An int where the number is whole."""
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return _tidy(cell)
        text = as_text(cell)
        found = self._known.get(text) or number_readings(text)
        if not found:
            raise CellError(f"{shown(text)} is not a number; give one such as 12 or 2.5")
        if self._stated_mark in found:
            return found[self._stated_mark]
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if len(self._marks) == 1:
            return found[next(iter(self._marks))]
        if self._delimiter == "," and "," not in text:
            return found["point"]
        raise CellError(
            f"{text!r} may be {found['point']} or {found['comma']}; say which with "
            "--decimal-mark point or --decimal-mark comma"
        )


def number_readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark that makes it a number."""
    if len(text) > _LONGEST_NUMBER:
        return {}
    if text.isascii() and text.isdigit():
        return dict.fromkeys(_NUMBERS, int(text))
    found: dict[str, float] = {}
    text = _CURRENCY.sub("", narrowed(text)).replace("\u2212", "-")
    for mark, pattern in _NUMBERS.items():
        if (match := pattern.fullmatch(text)) and (match[2] or match[3]):
            sign, grouped, fraction, exponent = match.groups("")
            whole = sign + (re.sub(r"\D", "", grouped) or "0")
            is_whole = not (fraction.strip("0") or exponent)
            found[mark] = int(whole) if is_whole else _tidy(float(f"{whole}.{fraction}{exponent}"))
    return found


def _tidy(number: float) -> float:
    return int(number) if abs(number) < 2**53 and number == int(number) else number


class DateReader:
    """Reads a set of tables' dates, such as `2027-03-01 08:00`, `1-Mar-27` and `Mon 3/1/27 8 AM`.

    Those that fit only one order, such as 25/03/2027, decide ambiguous ones such as 03/04/2027.
    """

    def __init__(self, cells: Iterable[Cell], options: ReadOptions) -> None:
        self._options = options
        self._known: dict[str, Moment] = {}
        self._noted: set[str] = set()
        self._zones: set[str] = set()
        self._is_ambiguity_reported = False
        # For each order, a date that can be read in no other.
        self._unambiguous: dict[str, str] = {}
        distinct = dict.fromkeys(cells)
        for cell in distinct:
            if isinstance(cell, str):
                for text in (cell, *(match[0] for match in _NUMERIC_INSIDE.finditer(cell))):
                    if len(found := _date_readings(text, None)) == 1 and "" not in found:
                        self._unambiguous.setdefault(next(iter(found)), text)
        days = [cell.day for cell in distinct if isinstance(cell, date)]
        if self._unambiguous and days and max(days) <= 12:
            options.note(
                "some dates are text and others are date cells, none past the 12th; check that "
                "the spreadsheet has not swapped their days and months"
            )

    def read(self, text: str) -> Moment | None:
        """An ambiguous date raises CellError the first time, and after that gives None."""
        if text not in self._known:
            if (moment := self._resolve(text)) is None:
                return None
            self._known[text] = moment
            self._note_zone(text)
        return self._known[text]

    def _resolve(self, text: str) -> Moment | None:
        stated = self._options.date_order
        found = _date_readings(text, stated)
        if not found:
            order = f" in the order {stated}" if stated and _date_readings(text, None) else ""
            raise CellError(
                f"{shown(text)} is no period number and no date{order}; give one such as 3, "
                "2027-03-01 or 2027-03-01 08:00"
            )
        if "" in found or stated:
            return next(iter(found.values()))
        if len(self._unambiguous) > 1:
            dmy, mdy = self._unambiguous["dmy"], self._unambiguous["mdy"]
            return self._ambiguous(
                f"{dmy!r} has the day first and {mdy!r} the month; "
                "write all dates alike, or find the wrong ones with --date-order dmy or mdy"
            )
        if len(set(found.values())) == 1:
            order = next(iter(found))
        elif self._unambiguous:
            [order] = self._unambiguous
        elif re.search(r"\d\. ?\d+\. ?\d", text):
            order = "dmy"
            self._note("took dates with dots as day.month.year; if not, use --date-order")
        else:
            dmy, mdy = (f"{found[at].day} {found[at]:%B}" for at in ("dmy", "mdy"))
            return self._ambiguous(
                f"{text!r} may be {dmy} or {mdy}, and no other date settles it; "
                "say which with --date-order dmy or --date-order mdy"
            )
        if not re.search(r"\d{4}", text):
            self._note("took the last number of a date as its year; if not, use --date-order ymd")
        return found[order]

    def _ambiguous(self, problem: str) -> Moment | None:
        if self._is_ambiguity_reported:
            return None
        self._is_ambiguity_reported = True
        raise CellError(problem)

    def _note_zone(self, text: str) -> None:
        if (clock := _TIME.search(text.lower())) and clock["zone"]:
            self._zones.add(clock["zone"])
            if len(self._zones) > 1:
                self._note("the times have different zones; each was read as the site's clock time")

    def _note(self, note: str) -> None:
        if note not in self._noted:
            self._noted.add(note)
            self._options.note(note)


def _date_readings(text: str, order: str | None) -> dict[str, Moment]:
    """What `text` means in each order that fits. The key is "" if only one can apply."""
    if len(text) > _LONGEST_DATE:
        return {}
    letters = unicodedata.normalize("NFKD", text.lower())
    text = _P6_MARK.sub("", " ".join(re.sub("[\u0300-\u036f]", "", letters).split()))
    if weekday := _WEEKDAY.match(text):
        text = text[weekday.end() :]
    if clock := _TIME.search(text):
        text = text[: clock.start()]
    found: dict[str, Moment] = {}
    for each, (year, month, day) in _fields(text, order).items():
        with suppress(ValueError, OverflowError):
            moment = date(_year(year), int(month), int(day))
            if not weekday or _WEEKDAYS[moment.weekday()] == weekday[1]:
                found[each] = _at(moment, clock) if clock else moment
    return found


def _fields(text: str, order: str | None) -> dict[str, tuple[str, str, str]]:
    """The year, month and day in each order."""
    if numeric := _NUMERIC.fullmatch(text):
        first, _, second, third = numeric.groups()
        if len(first) == 4:
            return {"": (first, second, third)}
        orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
        if order is None:
            return orders
        return {order: orders.get(order, (first, second, third))}
    text = _FILLERS.sub(" ", text)
    words, numbers = re.findall(r"[^\W\d]+", text), re.findall(r"\d+", text)
    if len(words) != 1 or len(numbers) != 2 or len(words[0]) < 3:
        return {}
    months = [
        str(number)
        for number, names in enumerate(_MONTHS, 1)
        if any(name.startswith(words[0]) for name in names.split())
    ]
    is_year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) != 4)
    year, day = numbers if is_year_first else reversed(numbers)
    return {"": (year, months[0], day)} if len(months) == 1 else {}


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError
    return int(digits) if len(digits) == 4 else datetime.strptime(digits, "%y").year


def _at(day: date, clock: re.Match[str]) -> datetime:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if (hour, minute, second) > ((12, 59, 59) if clock["half"] else (24, 0, 0)):
        raise ValueError
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    return beginning(day) + timedelta(hours=hour, minutes=minute, seconds=second)
