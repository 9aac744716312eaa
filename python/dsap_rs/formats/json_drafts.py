"""Turns an instance back into a draft, to be joined with another file."""

from collections.abc import Iterable

from dsap_rs.formats.draft import Draft, Entry
from dsap_rs.formats.json_document import stated_fields
from dsap_rs.model import Instance, Location, Resource
from dsap_rs.model.wording import item_place


def site_draft(instance: Instance, source: str) -> Draft:
    """All but the activities. `source` names the file in messages."""

    def entries(title: str, parts: Iterable[Location | Resource]) -> list[Entry]:
        return [
            Entry(stated_fields(part), f"{source}, {item_place(title, index, part.name)}")
            for index, part in enumerate(parts)
        ]

    return Draft(
        Entry(stated_fields(instance), source),
        entries("locations", instance.locations),
        entries("resources", instance.resources),
    )
