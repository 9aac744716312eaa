"""An instance as a reader found it: perhaps dated, perhaps wrong, with each value's place."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final

from dsap_rs.errors import as_fault

# Stands for a value that could not be read, and whose problem is already recorded.
UNREAD: Final[Any] = object()


@dataclass(slots=True)
class Entry:
    """A location, a resource, an activity or the top-level settings.

    Attributes:
        fields: The stated fields, under the model's names. Periods may be moments, and an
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
        pools_fit_demand: Whether a resource without a count has as many units as it ever needs.
        problems: What is wrong so far. It is raised together with what validation finds.
    """

    settings: Entry = field(default_factory=Entry)
    locations: list[Entry] = field(default_factory=list)
    resources: list[Entry] = field(default_factory=list)
    activities: list[Entry] = field(default_factory=list)
    pools_fit_demand: bool = False
    problems: list[str] = field(default_factory=list)

    def report(self, entry: Entry, name: str, problem: str) -> None:
        """Record a problem with one field of an entry."""
        self.problems.append(as_fault(problem).within(entry.where(name)))

    def location_names(self, kind: str) -> list[str]:
        """The names of the locations that serve as a workspace, or as a depot."""
        return names_of([at for at in self.locations if at.fields.get("kind") in (kind, "both")])


def names_of(entries: list[Entry]) -> list[str]:
    """The names that could be read."""
    return [name for entry in entries if isinstance(name := entry.fields.get("name"), str)]
