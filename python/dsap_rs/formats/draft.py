"""An instance as a reader found it: perhaps dated, perhaps wrong, with each value's place.

Its names are as people type them, so they match in any letter case and with stray spaces.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Final

from dsap_rs.errors import as_fault
from dsap_rs.model import Instance
from dsap_rs.model.fields import declared
from dsap_rs.model.wording import Speller, listed

# A `datetime` (without a zone) is an instant. A plain `date` lasts through that day.
Moment = date
# Stands for a value that could not be read, and whose problem is already recorded.
UNREAD: Final[Any] = object()
_NARROW = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}

# The lists of an instance, each with the class of its items.
PARTS: dict[str, Any] = {
    name: at.rule.part for name, at in declared(Instance).items() if at.rule.part
}
# No list has these names. They take effect where the fields of one group have them in common.
LABEL_GROUPS = (("tags", "between"), ("limits", "loads"), ("level",))


class Typed(str):
    """A label as someone typed it, which stands for any that differs only in case or spacing."""


@dataclass(frozen=True, slots=True)
class DatedNeed:
    """A `Need` whose start and end may be moments; None is the activity's own."""

    name: str
    count: int = 1
    start: Moment | int | None = None
    end: Moment | int | None = None


@dataclass(frozen=True, slots=True)
class DatedActivity:
    """An `Activity` between two moments.

    Attributes:
        place: Where the file has it, for messages, such as `line 40 (task 'Pour')`.
    """

    name: str
    start: Moment
    end: Moment
    resources: tuple[DatedNeed, ...] = ()
    workspaces: tuple[str, ...] | None = None
    place: str = ""


@dataclass(slots=True)
class Entry:
    """An item of one of an instance's lists, or its top-level settings.

    Attributes:
        fields: The stated fields, under their keys in files. Periods may be moments, and an
            activity's needs are `DatedNeed`s.
        place: Such as `sheet 'Activities', row 4`.
        field_places: More exact places, such as `sheet 'Activities', row 4, column C (end)`.
    """

    fields: dict[str, Any] = field(default_factory=dict)
    place: str = ""
    field_places: Mapping[str, str] = field(default_factory=dict)

    def where(self, name: str) -> str:
        """The place of one field."""
        return self.field_places.get(name, self.place)

    def items(self, name: str) -> Any:
        """The list in one field; empty if it is absent or could not be read."""
        value = self.fields.get(name)
        return [] if value is None or value is UNREAD else value

    def completed_by(self, other: "Entry") -> "Entry":
        """This entry, with the fields that only `other` states."""
        added = {name: other.where(name) for name in other.fields if name not in self.fields}
        return Entry(other.fields | self.fields, self.place, {**self.field_places, **added})


@dataclass(slots=True)
class Draft:
    """All the entries of a schedule, a site or both.

    Attributes:
        others: The rest of the `PARTS`, such as the zones.
        pools_fit_demand: Whether a resource without a count has as many units as it ever needs.
        problems: What is wrong so far. It is raised together with what validation finds.
    """

    settings: Entry = field(default_factory=Entry)
    locations: list[Entry] = field(default_factory=list)
    resources: list[Entry] = field(default_factory=list)
    activities: list[Entry] = field(default_factory=list)
    others: dict[str, list[Entry]] = field(default_factory=dict)
    pools_fit_demand: bool = False
    problems: list[str] = field(default_factory=list)

    @property
    def lists(self) -> dict[str, list[Entry]]:
        """All the entries but the settings, by the name of their list."""
        main = {"locations": self.locations, "resources": self.resources}
        return main | {"activities": self.activities} | self.others

    @property
    def pins(self) -> list[Entry]:
        """Like activities, they have a start and an end."""
        return self.others.get("pins", [])

    def report(self, entry: Entry, name: str, problem: str) -> None:
        """Record a problem with one field of an entry."""
        self.problems.append(as_fault(problem).within(entry.where(name)))

    def location_names(self, kind: str) -> list[str]:
        """The names of the locations that serve as a workspace, or as a depot."""
        return names_of([at for at in self.locations if at.fields.get("kind") in (kind, "both")])


def names_of(entries: list[Entry]) -> list[str]:
    """The names that could be read."""
    return [name for entry in entries if isinstance(name := entry.fields.get("name"), str)]


def labels_in(value: object) -> list[str]:
    """The labels in a field of the `LABEL_GROUPS`: itself, its items or its keys."""
    found = value if isinstance(value, list | tuple | Mapping) else [value]
    return [label for label in found if isinstance(label, str)]


def narrowed(text: str) -> str:
    """With ASCII for the full-width letters and digits that East Asian keyboards type."""
    return text if text.isascii() else text.translate(_NARROW)


def folded(name: str) -> str:
    """What is left of a name when letter case, spacing and the coding of accents do not count."""
    return " ".join(unicodedata.normalize("NFC", narrowed(name)).casefold().split())


class Names:
    """Known names. An exact spelling always wins, so `a` and `A` may both be among them."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = dict.fromkeys(names)
        self._alike: defaultdict[str, list[str]] = defaultdict(list)
        for name in self._exact:
            self._alike[folded(name)].append(name)
        self._speller = Speller(self._exact)

    def find(self, name: str) -> str | None:
        """The one known name that `name` stands for."""
        if name in self._exact:
            return name
        alike = self._alike.get(folded(name), [])
        return alike[0] if len(alike) == 1 else None

    def unknown(self, name: str, noun: str) -> str:
        """What to say about a name that `find` does not find."""
        nouns = "activities" if noun == "activity" else f"{noun}s"
        if alike := self._alike.get(folded(name)):
            return f"{name!r} fits the {nouns} {listed(alike)}; spell it exactly as one of them"
        return f"unknown {noun} {name!r}; {self._speller.advice(name, f'add it to the {nouns}')}"
