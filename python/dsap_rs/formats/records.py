"""Builds a scheduling problem from entries, and tells each problem by its place in the file."""

import re
from collections.abc import Callable, Mapping, Sequence
from inspect import Parameter, signature
from typing import Any, TypeVar

from dsap_rs.errors import InputError
from dsap_rs.formats.draft import UNREAD, Entry
from dsap_rs.model.wording import ItemProblem

Built = TypeVar("Built")
# For each of a problem's lists: what its items are built with, and their entries.
Lists = Mapping[str, tuple[Callable[..., object], Sequence[Entry]]]

_POSITION = re.compile(r"(?<=also that of )(\w+)\[(\d+)\]")


def from_entries(
    kind: Callable[..., Built], settings: Entry, lists: Lists, problems: Sequence[str] = ()
) -> Built:
    """A `kind`, or InputError with the reader's `problems` and all that validation finds.

    Validation's problems are placed by the name of the field that they open with.
    """
    parts = {title: _parts(part, entries) for title, (part, entries) in lists.items()}
    try:
        built = kind(**parts, **settings.fields)
    except InputError as error:
        placed = (_placed(problem, settings, lists) for problem in error.problems)
        raise InputError(*problems, *filter(None, placed)) from None
    if problems:
        raise InputError(*problems)
    return built


def _parts(part: Callable[..., object], entries: Sequence[Entry]) -> list[Any]:
    parameters = signature(part).parameters.values()
    # The model reports None as missing.
    required = {each.name: None for each in parameters if each.default is Parameter.empty}
    return [part(**required | entry.fields) for entry in entries]


def _placed(problem: str, settings: Entry, lists: Lists) -> str | None:
    """None if it only repeats that a value could not be read."""
    entry, text = settings, problem
    if isinstance(problem, ItemProblem) and problem.collection in lists:
        entry, text = lists[problem.collection][1][problem.position], problem.detail
    opening = re.split(r"\W", text, maxsplit=1)[0]
    field = "name" if opening == "duplicate" else opening
    if entry.fields.get(field) is UNREAD:
        return None
    if opening == "duplicate":
        text = _POSITION.sub(lambda at: lists[at[1]][1][int(at[2])].place, text)
    if field in entry.field_places:
        text = text.removeprefix(f"{field}: ")
    return f"{place}: {text}" if (place := entry.where(field)) else text
