"""The `dsap-instance` JSON format."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from dsap_rs.formats import atomic
from dsap_rs.formats.json_document import (
    INSTANCE_FORMAT,
    Document,
    block,
    document_text,
    encode,
    stated_fields,
    tidy,
)
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model import Activity, Instance, Location, Need, Resource


def read(path: Path, options: ReadOptions) -> Instance:
    """Read an instance. One without a name takes the file's."""
    return build(Document(path, INSTANCE_FORMAT, options), path.stem)


def build(document: Document, default_name: str) -> Instance:
    """The instance in a parsed file."""
    document.fields.setdefault("name", default_name)
    document.parts("locations", Location)
    build_work(document)
    return document.whole(Instance)


def build_work(document: Document) -> None:
    """Build the resources and the activities, which a schedule has too."""
    document.parts("resources", Resource)
    document.parts("activities", Activity, partial(_build_needs, document))


def write(instance: Instance, path: Path) -> None:
    """Write an instance, leaving out defaults."""
    stated = stated_fields(instance)
    fields = {"name": encode(instance.name), "periods": encode(instance.periods)}
    for key in ("period_labels", "metric", "idle_moves"):
        if key in stated:
            fields[key] = encode(stated[key])
    fields["locations"] = block(map(encode, map(stated_fields, instance.locations)), "[]")
    if instance.distances is not None:
        fields["distances"] = block(map(encode, instance.distances), "[]")
    fields["resources"] = block(map(encode, map(stated_fields, instance.resources)), "[]")
    fields["activities"] = block(map(encode, map(activity_fields, instance.activities)), "[]")
    atomic.write_texts({path: document_text(INSTANCE_FORMAT, fields)})


def _build_needs(
    document: Document, activity: dict[str, Any], activity_place: Callable[[], str]
) -> None:
    if isinstance(needs := activity.get("resources"), list):
        for index, need in enumerate(needs):
            if isinstance(need, dict):
                tidy(need)
                place = partial(_need_place, activity_place, index)
                needs[index] = document.part(Need, need, place)


def _need_place(activity_place: Callable[[], str], index: int) -> str:
    return f"{activity_place()}: resources[{index}]"


def activity_fields(activity: Activity) -> dict[str, Any]:
    """An activity as it is written."""
    needs = [stated_fields(need) for need in activity.resources]
    # `resources` is written even when empty, so that other programs can rely on it.
    return stated_fields(activity) | {
        "resources": [need["name"] if len(need) == 1 else need for need in needs]
    }
