"""The JSON Schema of each file format, made from the model's declarations.

A schema judges each value on its own. What relates two values, such as a name that must exist, is
left to the readers. They are also kinder about letter case and stray spaces.
"""

from copy import deepcopy
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats.json_files import INSTANCE_SETTINGS, LATEST_VERSIONS
from dsap_rs.model import (
    Activity,
    Drawing,
    Flow,
    Instance,
    Location,
    Need,
    Pin,
    Plan,
    Resource,
    Separation,
    Stay,
    Zone,
)
from dsap_rs.model.fields import REQUIRED, Field, Rule, declared
from dsap_rs.model.schedule import PART_RULES, Scenario, Schedule
from dsap_rs.model.wording import shown

_SHARED = (Resource, Activity, Need, Flow, Zone, Separation, Pin, Drawing)
# The top-level class of each format, and the classes of the objects in it.
_CLASSES: dict[str, tuple[type, ...]] = {
    "instance": (Instance, Location, *_SHARED),
    "plan": (Plan, Stay),
    "schedule": (Schedule, Scenario, *_SHARED),
}


def json_schema(kind: str) -> dict[str, Any]:
    """The schema (draft 2020-12) of the files that hold an "instance", a "plan" or a "schedule"."""
    if kind not in _CLASSES:
        raise InputError(f"there is no schema for {shown(kind)}; choose {', '.join(_CLASSES)}")
    (top, *parts), file_format = _CLASSES[kind], f"dsap-{kind}"
    fields, wider = declared(top), PART_RULES if top is Schedule else {}
    if top is Schedule:
        fields = fields | {name: declared(Instance)[name] for name in INSTANCE_SETTINGS}
    schema = _object(fields, {})
    schema["properties"] |= {
        "format": {"const": file_format},
        "version": {"enum": list(range(1, LATEST_VERSIONS[file_format] + 1)), "default": 1},
    }
    # Without a name, it takes its file's.
    schema["properties"].get("name", {}).pop("default", None)
    schema["$defs"] = {p.__name__: _object(declared(p), wider.get(p, {})) for p in parts}
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": file_format}
    return deepcopy(header | schema)


def _object(fields: dict[str, Field], wider: dict[str, Rule]) -> dict[str, Any]:
    """`wider` has the rules that take the place of the declared ones."""
    properties = {}
    for name, field in fields.items():
        schema = {"description": field.description, **wider.get(name, field.rule).schema}
        if isinstance(field.default, str | int):
            schema["default"] = field.default
        properties[field.key] = schema
    return {
        "type": "object",
        "properties": properties,
        "required": [field.key for field in fields.values() if field.default is REQUIRED],
        "additionalProperties": False,
    }
