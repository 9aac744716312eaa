"""How a field is declared, and what each kind of field may hold.

A class of the model declares each attribute with `declare`, and gives its default in the
constructor. Conversion, validation, JSON reading and writing, the JSON Schema and an instance's
format version all follow from that.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, is_dataclass, replace
from functools import cache
from inspect import Parameter, signature
from typing import Any

from dsap_rs.errors import Fault
from dsap_rs.limits import LARGEST_COUNT, LARGEST_NUMBER, LAST_PERIOD, LONGEST_NAME
from dsap_rs.model.values import period_range, scalar, sequence, set_field, whole
from dsap_rs.model.wording import UNSUPPORTED, shown

REQUIRED: Any = Parameter.empty


@dataclass(frozen=True, slots=True)
class Rule:
    """A type of value.

    Attributes:
        accepts: Whether a converted value is of this type.
        wanted: The type in words, for messages.
        schema: The type in JSON Schema.
        convert: Turns what a caller passes into the form that is kept. It never raises.
        part: The class of the items, for a list of objects.
        planned: Words that the file format reserves, and that this release does not support.
    """

    accepts: Callable[[Any], bool]
    wanted: str
    schema: Mapping[str, Any] = field(default_factory=dict)
    convert: Callable[[Any], Any] = scalar
    part: type | None = None
    planned: tuple[str, ...] = ()

    def complaint(self, name: str, value: object, *path: str | int) -> Fault:
        """The fault of a `value` that fails. Its `path` is by default the field's `name`."""
        cause, remedy = f"{name} must be {self.wanted}, not {shown(value)}", ""
        if value is None:
            cause, remedy = f"{name} is missing", f"give {self.wanted}"
        elif self.wanted == NAME.wanted and isinstance(value, str) and len(value) > LONGEST_NAME:
            cause = f"{name} has {len(value):,} characters"
            remedy = f"shorten it to {LONGEST_NAME:,}"
        for word in value if isinstance(value, tuple) else [value]:
            if isinstance(word, str) and word in self.planned:
                cause, remedy = f"{UNSUPPORTED} {word!r} in {name}", f"give {self.wanted}"
        return Fault(cause, remedy, *(path or [name]))


@dataclass(frozen=True, slots=True)
class Field:
    """The declaration of one field.

    Attributes:
        description: What it means, for the JSON Schema and the reference page.
        version: The format version that is needed to give it a value other than its default.
        when: For a field that is older than some of its uses: whether an object makes such a use.
        feature: What `newer_rules` calls that use; by default the field's name.
        key: Its name in files; by default the attribute's.
        default: `REQUIRED`, or the constructor's default. `declared` fills it in.
    """

    rule: Rule
    description: str
    version: int = 1
    when: Callable[[Any], bool] | None = None
    feature: str = ""
    key: str = ""
    default: Any = REQUIRED


def declare(rule: Rule, description: str, *, default: Any = MISSING, **options: Any) -> Any:
    """A dataclass field that carries a `Field`. `default` serves a generated constructor."""
    return field(default=default, metadata={Field: Field(rule, description, **options)})


@cache
def declared(kind: Any) -> dict[str, Field]:
    """The fields of a class by argument. One that is not declared accepts anything."""
    stated = {f.name: f.metadata.get(Field) for f in fields(kind)} if is_dataclass(kind) else {}
    found = {}
    for name, parameter in signature(kind).parameters.items():
        each = stated.get(name) or Field(Rule(lambda _: True, ""), "")
        default = each.rule.convert(parameter.default)
        found[name] = replace(each, key=each.key or name, default=default)
    return found


def fill(kind: type, arguments: Mapping[str, Any]) -> None:
    """Set the fields of a frozen object from the `locals()` of the constructor of `kind`."""
    item = arguments["self"]
    for name, each in declared(kind).items():
        value = arguments[name]
        set_field(item, name, value if value is each.default else each.rule.convert(value))


@cache
def rules_of(kind: Any) -> dict[str, Rule]:
    """The rule of each field, as `complaints` takes them."""
    return {name: each.rule for name, each in declared(kind).items()}


def complaints(item: object, rules: Mapping[str, Rule]) -> list[str]:
    """A `Fault` for each attribute of `item` that fails its rule."""
    found: list[str] = []
    kind: type = type(item)
    for name, rule in rules.items():
        if not rule.accepts(value := getattr(item, name)):
            stated = declared(kind).get(name)
            found.append(rule.complaint(stated.key if stated else name, value))
    return found


def newer_rules(kind: type, items: Sequence[Any]) -> dict[str, list[Any]]:
    """Each rule beyond version 1 that `items` or their parts use, with the objects that use it."""
    users = {}
    for name, each in declared(kind).items():
        if each.version > 1:
            users[each.feature or name] = [
                item
                for item in items
                if (each.when(item) if each.when else getattr(item, name) != each.default)
            ]
        if each.rule.part:
            users |= newer_rules(each.rule.part, [p for item in items for p in getattr(item, name)])
    return {rule: found for rule, found in users.items() if found}


def optional(rule: Rule) -> Rule:
    """`rule`, or None."""
    accepts = rule.accepts
    return replace(
        rule,
        accepts=lambda value: value is None or accepts(value),
        schema={"anyOf": [rule.schema, {"type": "null"}]},
    )


def list_of(rule: Rule, wanted: str) -> Rule:
    """A list whose items all pass `rule`."""
    return Rule(
        lambda value: type(value) is tuple and all(map(rule.accepts, value)),
        wanted,
        {"type": "array", "items": rule.schema},
        lambda values: sequence(values, rule.convert),
    )


def parts(kind: type, from_name: Callable[[str], object] | None = None) -> Rule:
    """A list of objects, which validation judges one by one.

    With `from_name`, a name alone stands for the object that this function makes of it.
    """
    item: dict[str, Any] = {"$ref": f"#/$defs/{kind.__name__}"}
    if from_name:
        item = {"anyOf": [NAME.schema, item]}

    def convert(part: object) -> object:
        return from_name(part) if from_name and isinstance(part, str) else part

    schema = {"type": "array", "items": item}
    return replace(LIST, schema=schema, convert=lambda given: sequence(given, convert), part=kind)


def one_of(*choices: str, planned: tuple[str, ...] = ()) -> Rule:
    """One of the given words."""
    return Rule(
        lambda value: type(value) is str and value in choices,
        " or ".join(map(repr, choices)),
        {"enum": list(choices)},
        planned=planned,
    )


def whole_number(least: int, most: int) -> Rule:
    """An int, which a bool is not, between two limits."""
    return Rule(
        lambda value: type(value) is int and least <= value <= most,
        f"a whole number from {least} to {most:,}",
        {"type": "integer", "minimum": least, "maximum": most},
        whole,
    )


def _number(least: float, wanted: str) -> Rule:
    return Rule(
        lambda value: type(value) in (int, float) and least <= value <= LARGEST_NUMBER,
        wanted,
        {"type": "number", "minimum": least, "maximum": LARGEST_NUMBER},
    )


def _is_text(value: object) -> bool:
    # JSON escapes can spell half a surrogate pair, which no file or terminal accepts.
    return type(value) is str and (
        value.isascii() or not any("\ud800" <= letter <= "\udfff" for letter in value)
    )


def _is_range(value: object) -> bool:
    return (
        type(value) is tuple
        and len(value) == 2
        and all(map(PERIOD.accepts, value))
        and value[0] <= value[1]
    )


TEXT = Rule(_is_text, "text", {"type": "string"})
# Such as a unit's, which is its resource's and a number, and so may be longer than a `NAME`.
DERIVED_NAME = Rule(
    lambda value: _is_text(value) and bool(value.strip()),
    "text that is not blank",
    {"type": "string", "pattern": r"\S"},
)
NAME = Rule(
    lambda value: _is_text(value) and len(value) <= LONGEST_NAME and bool(value.strip()),
    DERIVED_NAME.wanted,
    {**DERIVED_NAME.schema, "maxLength": LONGEST_NAME},
)
NAMES = list_of(NAME, "a list of names")
LIST = Rule(lambda value: type(value) is tuple, "a list", {"type": "array"}, sequence)
FLAG = Rule(lambda value: type(value) is bool, "true or false", {"type": "boolean"})
PERIOD = whole_number(1, LAST_PERIOD)
COUNT = whole_number(1, LARGEST_COUNT)
NUMBER = _number(-LARGEST_NUMBER, "a finite number up to 1e100")
AMOUNT = _number(0, "a finite number up to 1e100, not negative")
RANGE = Rule(
    _is_range,
    "[first, last] periods with 1 <= first <= last",
    {"type": "array", "items": PERIOD.schema, "minItems": 2, "maxItems": 2},
    period_range,
)
STATUS = one_of("feasible", "optimal")
