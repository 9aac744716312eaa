"""How names, lists and needs are written in a cell, in both directions.

A name that would be misread goes in double quotes, with JSON's escapes.
"""

import json
import re
from collections.abc import Iterable
from typing import NamedTuple

from dsap_rs.formats.names import Names
from dsap_rs.formats.tables.grid import trimmed
from dsap_rs.formats.tables.schema import is_total_label
from dsap_rs.model import Need

EMPTY_LIST = "(none)"

_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_COUNT = r"(?P<count>[0-9][0-9.,]{0,11}) {0,3}(?:[xX] |[\xd7*]) {0,3}"
_WINDOW = (
    r"\((?i:(?=from |to |until )(?:from (?P<start>(?=[^()]*?\d)[^()]{1,80}?))?"
    r" ?(?:\b(?:to|until) (?P<end>(?=[^()]*?\d)[^()]{1,80}))?)\)"
)
_ITEM = re.compile(rf"[^\S\n]*(?:{_COUNT})?{_QUOTED} *(?:{_WINDOW} *)?(?=[;\n]|\Z)|[^;\n]+")
_LEADING_COUNT = re.compile(_COUNT)
# As in `2xWelder` and `Welder x 2`, which could be names such as `4x4` and `Beam 2 x 4`.
_LOOSE_COUNTS = (
    re.compile(r"(?P<count>[0-9]{1,7}) ?[xX]? ?(?P<name>.+)"),
    re.compile(r"(?P<name>.+) [xX\xd7] ?(?P<count>[0-9]{1,7})"),
)
_TRAILING_WINDOW = re.compile(rf"{_WINDOW}\Z")
# Spreadsheets run what opens with = + - or @, and XlsxWriter takes <r> and _x0041_ as markup.
_AWKWARD = re.compile(r'\A["=+\-@<]|_x[0-9a-fA-F]{4}')


class WrittenNeed(NamedTuple):
    """The parts of `2 x Welder (from 3 to 4)`, still as text."""

    name: str
    units: str | None = None
    start: str | None = None
    end: str | None = None


def is_quoted(text: str) -> bool:
    """Whether it is a name in quotes."""
    return text.startswith('"') and re.fullmatch(_QUOTED, text) is not None


def unquoted(text: str) -> str:
    """The name that a cell or an item of a list stands for."""
    return str(json.loads(text)) if is_quoted(text) else text


def items(text: str) -> list[str]:
    """A list's items, which semicolons or line breaks separate."""
    if text.lower() == EMPTY_LIST:
        return []
    return [item for match in _ITEM.finditer(text) if (item := trimmed(match[0]))]


def need(item: str, known: Names) -> WrittenNeed:
    """Take an item apart. A known name is never split, unless quotes say so."""
    if is_quoted(item) or ('"' not in item and known.find(item)):
        return WrittenNeed(unquoted(item))
    start = end = count = None
    if window := _TRAILING_WINDOW.search(item):
        item, start, end = item[: window.start()].rstrip(), window["start"], window["end"]
    if '"' in item or not known.find(item):
        if leading := _LEADING_COUNT.match(item):
            item, count = item[leading.end() :], leading["count"]
        elif not is_quoted(item) and not known.find(item):
            for loose in (pattern.fullmatch(item) for pattern in _LOOSE_COUNTS):
                if loose and known.find(loose["name"]):
                    item, count = loose["name"], loose["count"]
    return WrittenNeed(unquoted(item), count, start, end)


def name_text(name: str) -> str:
    """A name, or any other text, alone in a cell."""
    is_plain = name and name == trimmed(name) and name.isprintable() and not _AWKWARD.search(name)
    return name if is_plain and not is_total_label(name) else _quoted(name)


def list_text(names: Iterable[str]) -> str:
    """Names in one cell."""
    return "; ".join(map(_item_text, names)) or EMPTY_LIST


def need_text(wanted: Need, known: Names) -> str:
    """A need as an item of a list."""
    count = f"{wanted.count} x " * (wanted.count > 1)
    limits = [f"{word} {at}" for word, at in (("from", wanted.start), ("to", wanted.end)) if at]
    window = f" ({' '.join(limits)})" if limits else ""
    name = _item_text(wanted.name)
    is_misread = (
        _LEADING_COUNT.match(name)
        or _TRAILING_WINDOW.search(name)
        or ((count or window) and (known.find(count + name + window) or known.find(count + name)))
    )
    return count + (_quoted(wanted.name) if is_misread else name) + window


def _item_text(name: str) -> str:
    is_awkward = name.lower() == EMPTY_LIST or any(mark in name for mark in ';,"')
    return _quoted(name) if is_awkward else name_text(name)


def _quoted(name: str) -> str:
    text = json.dumps(name, ensure_ascii=False).replace("_x", "\\u005fx")
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in text)
