"""What the JSON formats share: the header, field names, and the layout of one item a line."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from inspect import Parameter, signature
from pathlib import Path
from typing import Any, TypeVar

from dsap_rs.errors import InputError
from dsap_rs.formats.json_size import check_size
from dsap_rs.formats.names import folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.text import read_text
from dsap_rs.formats.versions import VERSION, check_version
from dsap_rs.limits import OPERATIONS
from dsap_rs.model.size import LIST_LIMITS
from dsap_rs.model.wording import Speller, item_place, shown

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
_LIST_LIMITS = LIST_LIMITS | {"operations": OPERATIONS}
_KEYWORD_FIELDS = {"format", "kind", "metric", "objective", "status"}

encode = json.JSONEncoder(ensure_ascii=False).encode


class _RepeatingObject(dict[str, Any]):
    """An object that gave some key twice. It is reported later, when its place is known."""

    repeated: list[str]


class Document:
    """A parsed file, and the problems met while turning its objects into the model's.

    Values are left to the model to judge; only keys are checked here.
    """

    def __init__(
        self, path: Path, expected_format: str, options: ReadOptions, alternative: str = ""
    ) -> None:
        self.fields = _parse(read_text(path, options), expected_format)
        self._problems: list[str] = []
        tidy(self.fields)
        is_alternative = alternative and self.fields.get("format") == alternative
        self.format = alternative if is_alternative else expected_format
        _remove_header(self.fields, self.format)

    def part(self, kind: Callable[..., Built], value: Any, place: Callable[[], str]) -> Any:
        """Build a `kind` from an object. Any other value is returned for the model to judge."""
        if not isinstance(value, dict):
            return value
        known, required = _parameters(kind)
        if type(value) is dict and required <= value.keys() <= known.keys():
            return kind(**value)
        return kind(**self._arguments(kind, value, f"{place()}: "))

    def parts(
        self,
        title: str,
        kind: Callable[..., object],
        prepare: Callable[[dict[str, Any], Callable[[], str]], None] | None = None,
    ) -> None:
        """Replace the objects of a top-level list by `kind`s. `prepare` sees each one first."""
        items = self.fields.get(title)
        if isinstance(items, list) and title in _LIST_LIMITS:
            _LIST_LIMITS[title].require(len(items))
        for index, item in enumerate(items if isinstance(items, list) else ()):
            if isinstance(item, dict):
                tidy(item)
                place = partial(item_place, title, index, item.get("name"))
                if prepare:
                    prepare(item, place)
                self.fields[title][index] = self.part(kind, item, place)

    def whole(self, kind: Callable[..., Built]) -> Built:
        """Build the top-level object, or raise InputError with all the file's problems."""
        arguments = self._arguments(kind, self.fields, "")
        try:
            built = kind(**arguments)
        except InputError as error:
            raise InputError(*self._problems, *error.problems) from None
        if self._problems:
            raise InputError(*self._problems)
        return built

    def report_repeats(self, value: object, prefix: str) -> None:
        """Record each key that an object gives more than once."""
        if isinstance(value, _RepeatingObject):
            self._problems += (f"{prefix}duplicate key {key!r}; keep one" for key in value.repeated)

    def _arguments(
        self, kind: Callable[..., object], value: dict[str, Any], prefix: str
    ) -> dict[str, Any]:
        self.report_repeats(value, prefix)
        known, required = _parameters(kind)
        # The model reports None as missing.
        arguments = dict.fromkeys(required)
        for key, item in value.items():
            if key in known:
                arguments[key] = item
            else:
                advice = Speller(known).advice(key, f"the fields are {', '.join(known)}")
                self._problems.append(f"{prefix}unknown field {key!r}; {advice}")
        return arguments


def stated_fields(part: object) -> dict[str, Any]:
    """The fields of a model object that differ from their defaults."""
    kind: type = type(part)
    defaults, _ = _parameters(kind)
    return {
        name: value
        for name, default in defaults.items()
        if (value := getattr(part, name)) != default
    }


def block(lines: Iterable[str], brackets: str) -> str:
    """A top-level field's list or object, with one item a line."""
    body = ",\n".join(f"    {line}" for line in lines)
    return f"{brackets[0]}\n{body}\n  {brackets[1]}" if body else brackets


def document_text(file_format: str, encoded_fields: Mapping[str, str]) -> str:
    """The whole file, from fields whose values are JSON already."""
    fields = {"format": encode(file_format), "version": encode(VERSION), **encoded_fields}
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


@cache
def _parameters(kind: Callable[..., object]) -> tuple[dict[str, Any], frozenset[str]]:
    """A constructor's parameters with their defaults, and those that have none."""
    defaults = {name: p.default for name, p in signature(kind).parameters.items()}
    return defaults, frozenset(name for name in defaults if defaults[name] is Parameter.empty)


def tidy(fields: object) -> None:
    """Respell an object's field names and keywords without capitals or stray spaces."""
    if not isinstance(fields, dict):
        return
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
        fields.repeated = [key for key, n in Counter(key for key, _ in pairs).items() if n > 1]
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


def _remove_header(fields: dict[str, Any], expected_format: str) -> None:
    """A wrong header stops the reading, since all that follows would be misjudged."""
    found, version = fields.pop("format", expected_format), fields.pop("version", VERSION)
    if found != expected_format:
        if isinstance(found, str) and found in _NOUNS:
            raise InputError(f"this is {_NOUNS[found]}, but {_NOUNS[expected_format]} is expected")
        raise InputError(f"format must be {expected_format!r}, not {shown(found)}")
    check_version(version, expected_format)
