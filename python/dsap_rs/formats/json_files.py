"""Reads and writes the JSON formats, whose fields follow from the model's declarations.

Instances, plans and schedules come first. `Document` and the helpers after it also serve the
schedulers' own formats.
"""

import json
import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, replace
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any, TypeVar

from dsap_rs import limits
from dsap_rs.errors import Fault, InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.draft import folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.paths import absolute_image, relative_image
from dsap_rs.formats.text import read_text
from dsap_rs.model import Activity, Drawing, Instance, Location, Need, Plan, Resource, Stay
from dsap_rs.model.fields import REQUIRED, declared, newer_rules
from dsap_rs.model.schedule import Schedule
from dsap_rs.model.wording import UNSUPPORTED, Speller, item_place, shown

Built = TypeVar("Built")

INSTANCE_FORMAT = "dsap-instance"
PLAN_FORMAT = "dsap-plan"
SCHEDULE_FORMAT = "dsap-schedule"
PROJECT_FORMAT = "dsap-project"
MACHINE_FORMAT = "dsap-machine"
SHOP_FORMAT = "dsap-shop"
_NOUNS = {
    INSTANCE_FORMAT: "an instance",
    PLAN_FORMAT: "a plan",
    SCHEDULE_FORMAT: "a schedule",
    PROJECT_FORMAT: "a project",
    MACHINE_FORMAT: "a machine",
    SHOP_FORMAT: "a shop",
}
# The version of a file that states none, and the only one of the formats not in LATEST_VERSIONS.
VERSION = 1
LATEST_VERSIONS = {INSTANCE_FORMAT: 2, PLAN_FORMAT: 2, SCHEDULE_FORMAT: 2}
# Fields that version 2 reserves. Declaring one in the model takes it off this list.
_PLANNED: dict[type, str] = {
    Instance: "clock calendars links",
    Location: "aliases",
    Activity: "id calendar window shift_cost",
    Plan: "clock starts",
}
_PLANNED[Schedule] = _PLANNED[Instance]
_LIST_LIMITS = limits.LIST_LIMITS | limits.OPTIONAL_LIST_LIMITS | {"operations": limits.OPERATIONS}
_KEYWORD_FIELDS = {"format", "kind", "metric", "objective", "status"}

# A schedule's file may have these too. They matter only once it has a site.
INSTANCE_SETTINGS = [
    name for name in declared(Instance) if name not in ("locations", *declared(Schedule))
]

_NO_MARKS = bytes(set(range(256)) - set(b'[]{},"'))
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_STRING = re.compile(rb'"[^"]*"?')
# Going piece by piece stops at the limit, and copies little.
_PIECE = 2**20

# The model's read-only mappings are the only values that JSON does not know.
encode = json.JSONEncoder(ensure_ascii=False, default=dict).encode


def read_instance(path: Path, options: ReadOptions) -> Instance:
    """Read an instance. One without a name takes the file's."""
    return build_instance(Document(path, INSTANCE_FORMAT, options), path.stem)


def build_instance(document: "Document", default_name: str) -> Instance:
    """The instance in a parsed file."""
    document.fields.setdefault("name", default_name)
    return document.whole(Instance)


def write_instance(instance: Instance, path: Path) -> None:
    """Write an instance, leaving out defaults: first the single values, then the long lists."""
    stated = {"name": instance.name} | stated_fields(instance)
    if instance.drawing:
        stated["drawing"] = [
            replace(each, image=relative_image(each.image, path.parent))
            for each in instance.drawing
        ]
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


def build_schedule(document: "Document", default_name: str) -> tuple[Schedule, dict[str, Any]]:
    """The schedule in a parsed file, and the arguments that the file has for an `Instance`."""
    fields = document.fields
    for name in INSTANCE_SETTINGS:
        if part := declared(Instance)[name].rule.part:
            document.build_each(fields.get(name), part, name, name)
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


class _RepeatingObject(dict[str, Any]):
    """An object that gave some key twice. It is reported later, when its place is known."""

    faults: list[Fault]


class Document:
    """A parsed file, and the problems met while turning its objects into the model's.

    Values are left to the model to judge; only keys are checked here. A file may use the fields
    of a later version than it states, since people add a rule and leave the header alone.
    """

    def __init__(
        self, path: Path, expected_format: str, options: ReadOptions, alternative: str = ""
    ) -> None:
        self.fields = _parse(read_text(path, options), expected_format)
        self._faults: list[Fault] = []
        self._folder = path.parent
        _tidy(self.fields)
        if isinstance(self.fields.get("drawing"), dict):
            self.fields["drawing"] = [self.fields["drawing"]]
        is_alternative = alternative and self.fields.get("format") == alternative
        self.format = alternative if is_alternative else expected_format
        self.version = _take_header(self.fields, self.format)

    def build_each(self, items: object, kind: type, title: str, *path: str) -> None:
        """Replace the objects in a list by `kind`s. Other values are for the model to judge."""
        if not isinstance(items, list):
            return
        if title in _LIST_LIMITS:
            _LIST_LIMITS[title].require(len(items))
        for index, item in enumerate(items):
            if isinstance(item, dict):
                known = len(self._faults)
                items[index] = kind(**self._arguments(kind, item))
                if new := self._faults[known:]:
                    place = item_place(title, index, None if kind is Need else item.get("name"))
                    self._faults[known:] = [fault.within(place, *path, index) for fault in new]

    def whole(self, kind: type[Built]) -> Built:
        """Build the top-level object, or raise InputError with all the file's problems."""
        arguments = self._arguments(kind, self.fields)
        try:
            built = kind(**arguments)
        except InputError as error:
            raise InputError(*self._faults, *error.faults) from None
        if self._faults:
            raise InputError(*self._faults)
        return built

    def _arguments(self, kind: type, value: dict[str, Any]) -> dict[str, Any]:
        names, required, nested = _shape(kind)
        _tidy(value)
        if isinstance(value, _RepeatingObject):
            self._faults += value.faults
        # The model reports None as missing.
        arguments = dict.fromkeys(required)
        for key, item in value.items():
            if key in names:
                arguments[names[key]] = item
                if key in nested:
                    self.build_each(item, nested[key], key, key)
                elif isinstance(item, _RepeatingObject):
                    self._faults += (fault.within(key, key) for fault in item.faults)
            elif key in _PLANNED.get(kind, "").split():
                self._faults.append(Fault(f"{UNSUPPORTED} the field {key!r}", "leave it out", key))
            else:
                advice = Speller(names).advice(key, f"the fields are {', '.join(names)}")
                self._faults.append(Fault(f"unknown field {key!r}", advice, key))
        if kind is Drawing:
            arguments["image"] = absolute_image(arguments["image"], self._folder)
        return arguments


def stated_fields(part: object) -> dict[str, Any]:
    """The attributes of a model object that differ from their defaults."""
    kind: type = type(part)
    return {
        name: value
        for name, field in declared(kind).items()
        if (value := getattr(part, name)) is not field.default and value != field.default
    }


def block(lines: Iterable[str], brackets: str) -> str:
    """A top-level field's list or object, with one item a line."""
    body = ",\n".join(f"    {line}" for line in lines)
    return f"{brackets[0]}\n{body}\n  {brackets[1]}" if body else brackets


def document_text(
    file_format: str, encoded_fields: Mapping[str, str], version: int = VERSION
) -> str:
    """The whole file, from fields whose values are JSON already."""
    fields = {"format": encode(file_format), "version": encode(version), **encoded_fields}
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def check_version(version: object, file_format: str) -> None:
    """Raise InputError at once for an unknown one, since all that follows would be misjudged."""
    known = range(VERSION, LATEST_VERSIONS.get(file_format, VERSION) + 1)
    choices = " or ".join(map(str, known))
    if type(version) is int and version > known[-1]:
        cause = f"this is {file_format} version {version}, and this release reads version {choices}"
        raise InputError(Fault(cause, "upgrade dsap-rs", "version"))
    if isinstance(version, bool) or version not in known:
        raise InputError(Fault(f"version must be {choices}, not {shown(version)}", "", "version"))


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


@cache
def _shape(kind: Any) -> tuple[dict[str, str], list[str], dict[str, type]]:
    """The argument for each key, the required arguments, and the class in each list of objects."""
    fields = declared(kind)
    return (
        {field.key: name for name, field in fields.items()},
        [name for name, field in fields.items() if field.default is REQUIRED],
        {field.key: field.rule.part for field in fields.values() if field.rule.part},
    )


def _tidy(fields: dict[str, Any]) -> None:
    """Respell an object's field names and keywords without capitals or stray spaces."""
    for key in [key for key in fields if not (key.islower() and key.isidentifier())]:
        if folded(key) not in fields:
            fields[folded(key)] = fields.pop(key)
    for key in fields.keys() & _KEYWORD_FIELDS:
        if isinstance(fields[key], str):
            fields[key] = folded(fields[key])


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        fields = _RepeatingObject(fields)
        repeated = [key for key, n in Counter(key for key, _ in pairs).items() if n > 1]
        fields.faults = [Fault(f"duplicate key {key!r}", "keep one", key) for key in repeated]
    return fields


def _parse(text: str, expected_format: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError(f"the file is empty; it should hold {_NOUNS[expected_format]}")
    check_size(text)
    try:
        fields = json.loads(text, object_pairs_hook=_as_object)
    except json.JSONDecodeError as error:
        rest = text[error.pos : error.pos + 20].partition("\n")[0]
        found = repr(rest) if error.pos < len(text) else "the end of the file"
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON at {found}: {error.msg}"
        ) from None
    except ValueError:
        raise InputError("not usable JSON: a number is too long; correct it") from None
    if not isinstance(fields, dict):
        raise InputError(f"{_NOUNS[expected_format]} is a JSON object, not {shown(fields)}")
    return fields


def _take_header(fields: dict[str, Any], expected_format: str) -> Any:
    """Remove the format and return the version. A wrong one stops the reading."""
    found, version = fields.pop("format", expected_format), fields.pop("version", VERSION)
    if found != expected_format:
        if isinstance(found, str) and found in _NOUNS:
            raise InputError(f"this is {_NOUNS[found]}, but {_NOUNS[expected_format]} is expected")
        raise InputError(f"format must be {expected_format!r}, not {shown(found)}")
    check_version(version, expected_format)
    return version


def check_size(text: str) -> None:
    """Refuse text with too many values or levels, since the parser recurses and holds them all."""
    marks, ends = bytearray(), 0
    for piece in _without_escapes(text):
        # Most strings have no marks in them, and go much faster this way than by the pattern.
        found = piece.translate(_DEPTH_STEPS, _NO_MARKS).replace(b'""', b"")
        marks += found
        # Each mark begins or ends a value, and a comma does both. They bound the work on the rest.
        ends += len(found) + found.count(b",")
        limits.VALUES.require(ends // 2, "the part read so far")
    steps = _STRING.sub(b"", marks).replace(b",", b"")
    limits.NESTING.require(max(accumulate(array("b", steps)), default=0), "the file")


def _without_escapes(text: str) -> Iterator[bytes]:
    """Its ASCII characters in pieces, less the escaped backslashes and quotes."""
    open_escape = b""
    for start in range(0, len(text), _PIECE):
        piece = open_escape + text[start : start + _PIECE].encode("ascii", "ignore")
        if b"\\" in piece:
            piece = piece.replace(b"\\\\", b"").replace(b'\\"', b"")
        open_escape = b"\\" if piece.endswith(b"\\") else b""
        yield piece
