"""Numbers as people write them: `1250.5`, `1.250,5`, `1 250,5`, `$1,250.50`."""

import re
from collections.abc import Iterable

from dsap_rs.formats.names import narrowed
from dsap_rs.formats.tables.grid import Cell, CellError, as_text
from dsap_rs.model.wording import shown

_CURRENCY = re.compile(r"^[$€£¥]\s*|\s*[$€£¥]$")
_LONGEST = 400


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    groups = rf"[1-9][0-9]{{0,2}}(?:[{grouping}\s'\u2019][0-9]{{3}})+"
    return re.compile(rf"([+-]?)({groups}|[0-9]*)(?:[{mark}]([0-9]*))?([eE][+-]?[0-9]+)?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark that makes it a number."""
    if len(text) > _LONGEST:
        return {}
    if text.isascii() and text.isdigit():
        return dict.fromkeys(_PATTERNS, int(text))
    found: dict[str, float] = {}
    text = _CURRENCY.sub("", narrowed(text)).replace("\u2212", "-")
    for mark, pattern in _PATTERNS.items():
        if (match := pattern.fullmatch(text)) and (match[2] or match[3]):
            sign, grouped, fraction, exponent = match.groups("")
            whole = sign + (re.sub(r"\D", "", grouped) or "0")
            is_whole = not (fraction.strip("0") or exponent)
            found[mark] = int(whole) if is_whole else _tidy(float(f"{whole}.{fraction}{exponent}"))
    return found


def _tidy(number: float) -> float:
    return int(number) if abs(number) < 2**53 and number == int(number) else number


class NumberReader:
    """Reads one table's numbers. Its plain cases, such as 2,5, settle the likes of 1,250."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None, mark: str | None) -> None:
        self._stated_mark = mark or ""
        self._delimiter = delimiter
        texts = {cell for cell in cells if isinstance(cell, str)}
        self._readings = {text: readings(text) for text in texts}
        self._marks = {
            mark for found in self._readings.values() if len(found) == 1 for mark in found
        }

    def read(self, cell: Cell) -> float:
        """An int where the number is whole."""
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return _tidy(cell)
        text = as_text(cell)
        found = self._readings.get(text) or readings(text)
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
