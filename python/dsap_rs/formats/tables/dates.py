"""Dates as people write them: `2027-03-01 08:00`, `01/03/2027`, `1-Mar-27`, `Mon 3/1/27 8 AM`."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from dsap_rs.formats.dated import Moment, beginning
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables.grid import Cell, CellError
from dsap_rs.model.wording import shown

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
_LONGEST = 80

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


class DateReader:
    """Reads a set of tables' dates. Plain cases, such as 25/03/2027, settle 03/04/2027."""

    def __init__(self, cells: Iterable[Cell], options: ReadOptions) -> None:
        self._options = options
        self._known: dict[str, Moment] = {}
        self._noted: set[str] = set()
        self._zones: set[str] = set()
        self._is_doubt_told = False
        # For each order, a date that can be read in no other.
        self._proofs: dict[str, str] = {}
        distinct = dict.fromkeys(cells)
        for cell in distinct:
            if isinstance(cell, str):
                for text in (cell, *(match[0] for match in _NUMERIC_INSIDE.finditer(cell))):
                    if len(found := _readings(text, None)) == 1 and "" not in found:
                        self._proofs.setdefault(next(iter(found)), text)
        days = [cell.day for cell in distinct if isinstance(cell, date)]
        if self._proofs and days and max(days) <= 12:
            options.note(
                "some dates are text and others are date cells, none past the 12th; check that "
                "the spreadsheet has not swapped their days and months"
            )

    def read(self, text: str) -> Moment | None:
        """None stands for a date in doubt, once another has been reported for them all."""
        if text not in self._known:
            if (moment := self._settled(text)) is None:
                return None
            self._known[text] = moment
            self._watch_zone(text)
        return self._known[text]

    def _settled(self, text: str) -> Moment | None:
        stated = self._options.date_order
        found = _readings(text, stated)
        if not found:
            order = f" in the order {stated}" if stated and _readings(text, None) else ""
            raise CellError(
                f"{shown(text)} is no period number and no date{order}; give one such as 3, "
                "2027-03-01 or 2027-03-01 08:00"
            )
        if "" in found or stated:
            return next(iter(found.values()))
        if len(self._proofs) > 1:
            return self._doubt(
                f"{self._proofs['dmy']!r} has the day first and {self._proofs['mdy']!r} the month; "
                "write all dates alike, or find the wrong ones with --date-order dmy or mdy"
            )
        if len(set(found.values())) == 1:
            order = next(iter(found))
        elif self._proofs:
            [order] = self._proofs
        elif re.search(r"\d\. ?\d+\. ?\d", text):
            order = "dmy"
            self._note("took dates with dots as day.month.year; if not, use --date-order")
        else:
            dmy, mdy = (f"{found[at].day} {found[at]:%B}" for at in ("dmy", "mdy"))
            return self._doubt(
                f"{text!r} may be {dmy} or {mdy}, and no other date settles it; "
                "say which with --date-order dmy or --date-order mdy"
            )
        if not re.search(r"\d{4}", text):
            self._note("took the last number of a date as its year; if not, use --date-order ymd")
        return found[order]

    def _doubt(self, problem: str) -> Moment | None:
        if self._is_doubt_told:
            return None
        self._is_doubt_told = True
        raise CellError(problem)

    def _watch_zone(self, text: str) -> None:
        if (clock := _TIME.search(text.lower())) and clock["zone"]:
            self._zones.add(clock["zone"])
            if len(self._zones) > 1:
                self._note("the times have different zones; each was read as the site's clock time")

    def _note(self, note: str) -> None:
        if note not in self._noted:
            self._noted.add(note)
            self._options.note(note)


def _readings(text: str, order: str | None) -> dict[str, Moment]:
    """What `text` means in each order that fits. The key is "" where the order is no question."""
    if len(text) > _LONGEST:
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
