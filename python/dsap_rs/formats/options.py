"""What a caller may say about a file that the file cannot say itself."""

import codecs
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, fields
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.model.wording import Speller, shown

AnyPath = str | os.PathLike[str]

RESOURCE_KINDS = ("equipment", "labour", "material")
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")

_SPELLINGS = {"labor": "labour", ".": "point", ",": "comma"}


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """The options of `read`; None means not given.

    Attributes:
        resources: Some of `RESOURCE_KINDS`.
        note: Takes one line for each thing that a reader left out or assumed.
    """

    site: Path | None = None
    resources: tuple[str, ...] | None = None
    project: str | None = None
    workspace_field: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    note: Callable[[str], None] = lambda _note: None

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise InputError(*problems)

    def refuse_all_but(self, usable: Collection[str], source: str) -> None:
        """Raise InputError for each other option that is set, since it would do nothing."""
        names = (field.name for field in fields(self) if field.name not in ("note", *usable))
        if unusable := [name for name in names if getattr(self, name) is not None]:
            raise InputError(
                *(f"{_flag(name)} does not apply to {source}; leave it out" for name in unusable)
            )

    def _problems(self) -> Iterator[str]:
        if self.resources == ():
            yield f"--resources is empty; name some of {', '.join(RESOURCE_KINDS)}"
        for kind in self.resources or ():
            yield from _choice_problems("resources", kind, RESOURCE_KINDS)
        yield from _choice_problems("date_order", self.date_order, DATE_ORDERS)
        yield from _choice_problems("decimal_mark", self.decimal_mark, DECIMAL_MARKS)
        for name in ("project", "workspace_field"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, str) and value.strip()):
                yield f"{_flag(name)} must be a name, not {shown(value)}"
        if self.encoding is not None and not _is_text_encoding(self.encoding):
            yield f"--encoding {shown(self.encoding)} is unknown; give one such as cp1252"


def _flag(option: str) -> str:
    """How messages spell an option: `--date-order` for `date_order`."""
    return f"--{option.replace('_', '-')}"


def choice(word: str | None) -> str | None:
    """An option's value in its standard spelling."""
    if not isinstance(word, str):
        return word
    return _SPELLINGS.get(word.strip().lower(), word.strip().lower())


def resource_kinds(kinds: str | Iterable[str] | None) -> tuple[str, ...] | None:
    """From `"equipment,labour"` or a list of the words."""
    if kinds is None:
        return None
    words = kinds if isinstance(kinds, Iterable) and not isinstance(kinds, str) else [kinds]
    pieces = (choice(piece) for word in words for piece in str(word).split(","))
    return tuple(dict.fromkeys(piece for piece in pieces if piece))


def _choice_problems(option: str, value: object, choices: tuple[str, ...]) -> Iterator[str]:
    if value is not None and value not in choices:
        advice = Speller(choices).advice(str(value), f"choose from {', '.join(choices)}")
        yield f"{_flag(option)} cannot be {shown(value)}; {advice}"


def _is_text_encoding(name: str) -> bool:
    try:
        "a".encode(codecs.lookup(name).name)
    except (LookupError, TypeError, ValueError):
        return False
    return True
