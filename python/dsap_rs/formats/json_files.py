"""Instances, plans and schedules as JSON. Their fields follow from the model's declarations."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from dsap_rs.formats import atomic
from dsap_rs.formats.json_document import (
    INSTANCE_FORMAT,
    PLAN_FORMAT,
    SCHEDULE_FORMAT,
    Document,
    block,
    document_text,
    encode,
    stated_fields,
)
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model import Activity, Instance, Need, Plan, Resource, Stay
from dsap_rs.model.fields import declared, newer_rules
from dsap_rs.model.schedule import Schedule

# A schedule's file may have these too. They matter only once it has a site.
INSTANCE_SETTINGS = [
    name for name in declared(Instance) if name not in ("locations", *declared(Schedule))
]


def read_instance(path: Path, options: ReadOptions) -> Instance:
    """Read an instance. One without a name takes the file's."""
    return build_instance(Document(path, INSTANCE_FORMAT, options), path.stem)


def build_instance(document: Document, default_name: str) -> Instance:
    """The instance in a parsed file."""
    document.fields.setdefault("name", default_name)
    return document.whole(Instance)


def write_instance(instance: Instance, path: Path) -> None:
    """Write an instance, leaving out defaults: first the single values, then the long lists."""
    stated = {"name": instance.name} | stated_fields(instance)
    lists = [name for name, field in declared(Instance).items() if field.rule.part]
    lists.insert(1, "distances")
    fields = {name: encode(value) for name, value in stated.items() if name not in lists}
    fields |= {name: _lines(stated[name]) for name in lists if name in stated}
    atomic.write_texts({path: document_text(INSTANCE_FORMAT, fields, instance.version)})


def read_plan(path: Path, options: ReadOptions) -> Plan:
    """Read a plan."""
    document = Document(path, PLAN_FORMAT, options)
    document.fields["version"] = document.version
    units = document.fields.get("resources")
    for unit, stays in units.items() if isinstance(units, dict) else ():
        document.build_each(stays, Stay, f"resources[{unit!r}]", "resources", unit)
    return document.whole(Plan)


def write_plan(plan: Plan, path: Path) -> None:
    """Write a plan, with one activity or unit a line."""
    keys = ("instance", "status", "cost", "lower_bound")
    fields = {key: encode(getattr(plan, key)) for key in keys}
    places = (f"{encode(name)}: {encode(place)}" for name, place in plan.activities.items())
    fields["activities"] = block(places, "{}")
    units = (f"{encode(u)}: {encode([*map(stated_fields, s)])}" for u, s in plan.resources.items())
    fields["resources"] = block(units, "{}")
    atomic.write_texts({path: document_text(PLAN_FORMAT, fields, plan.version)})


def read_schedule(path: Path, options: ReadOptions) -> Schedule:
    """Read a schedule. One without a name takes the file's."""
    return build_schedule(Document(path, SCHEDULE_FORMAT, options), path.stem)[0]


def build_schedule(document: Document, default_name: str) -> tuple[Schedule, dict[str, Any]]:
    """The schedule in a parsed file, and the arguments that the file has for an `Instance`."""
    fields = document.fields
    for name in INSTANCE_SETTINGS:
        if part := declared(Instance)[name].rule.part:
            document.parts(name, part)
    settings = {name: fields.pop(name) for name in INSTANCE_SETTINGS if name in fields}
    settings["name"] = fields.setdefault("name", default_name)
    return document.whole(Schedule), settings


def write_schedule(schedule: Schedule, path: Path) -> None:
    """Write a schedule, with one resource or activity a line."""
    keys = ["name", "status", "objective", "lower_bound", "starts"]
    keys += ["capacities"] * (schedule.capacities is not None)
    fields = {key: encode(getattr(schedule, key)) for key in keys}
    if schedule.scenarios:
        fields["scenarios"] = _lines(map(asdict, schedule.scenarios))
    if schedule.activities:
        fields["periods"] = encode(max(activity.end for activity in schedule.activities))
    fields["resources"] = _lines(map(pool_fields, schedule.resources))
    fields["activities"] = _lines(schedule.activities)
    version = 2 if newer_rules(Schedule, [schedule]) else 1
    atomic.write_texts({path: document_text(SCHEDULE_FORMAT, fields, version)})


def pool_fields(pool: Resource) -> dict[str, object]:
    """A schedule states a count even if it is 1, so that no site's count replaces it."""
    return {"name": pool.name, "count": pool.count} | stated_fields(pool)


def _lines(items: Iterable[object]) -> str:
    return block((encode(i if isinstance(i, tuple | dict) else _as_json(i)) for i in items), "[]")


def _as_json(part: object) -> object:
    """An object of the model as it is written: without defaults, and under the file's keys."""
    kind: type = type(part)
    stated, fields = stated_fields(part), declared(kind)
    if isinstance(part, Need) and len(stated) == 1:
        return part.name
    if isinstance(part, Activity):
        # It is written even when empty, so that other programs can rely on it.
        stated.setdefault("resources", ())
    return {
        fields[name].key: list(map(_as_json, value)) if fields[name].rule.part else value
        for name, value in stated.items()
    }
