"""How a field is declared, and what each kind of field may hold.

A class of the model declares each attribute with `declare`, and gives its default in the
constructor. Conversion, validation, JSON reading and writing, the JSON Schema and an instance's
format version all follow from that.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, is_dataclass, replace
from functools import cache
from inspect import Parameter, signature
from typing import Any

from dsap_rs.errors import Fault
from dsap_rs.limits import LARGEST_COUNT, LARGEST_NUMBER, LAST_PERIOD, LONGEST_NAME
from dsap_rs.model.values import (
    FrozenMap,
    mapping,
    period_range,
    scalar,
    sequence,
    set_field,
    whole,
)
from dsap_rs.model.wording import shown

REQUIRED: Any = Parameter.empty
_NO_AMOUNTS = mapping({})


@dataclass(frozen=True, slots=True)
class Rule:
    """A type of value.

    Attributes:
        accepts: Whether a converted value is of this type.
        wanted: The type in words, for messages.
        schema: The type in JSON Schema.
        convert: Turns what a caller passes into the form that is kept. It never raises.
        part: The class of the items, for a list of objects.
        details: For a field's name and a value that fails: the faults of its single entries.
    """

    accepts: Callable[[Any], bool]
    wanted: str
    schema: Mapping[str, Any] = field(default_factory=dict)
    convert: Callable[[Any], Any] = scalar
    part: type | None = None
    details: Callable[[str, Any], Iterator[Fault]] | None = None

    def complaint(self, name: str, value: object, *path: str | int) -> Fault:
        """The fault of a `value` that fails. Its `path` is by default the field's `name`."""
        cause, remedy = f"{name} must be {self.wanted}, not {shown(value)}", ""
        if value is None:
            cause, remedy = f"{name} is missing", f"give {self.wanted}"
        elif self.wanted == NAME.wanted and isinstance(value, str) and len(value) > LONGEST_NAME:
            cause = f"{name} has {len(value):,} characters"
            remedy = f"shorten it to {LONGEST_NAME:,}"
        return Fault(cause, remedy, *(path or [name]))


@dataclass(frozen=True, slots=True)
class Field:
    """The declaration of one field.

    Attributes:
        description: What it means, for the JSON Schema and the reference page.
        version: The format version that is needed to give it a value other than its default.
        uses: For a field that is older than some of its uses: the name of each such use, and
            whether an object makes it.
        pictorial: Whether it only says how the site is drawn, and so is no rule.
        key: Its name in files; by default the attribute's.
        default: `REQUIRED`, or the constructor's default. `declared` fills it in.
    """

    rule: Rule
    description: str
    version: int = 1
    uses: Mapping[str, Callable[[Any], bool]] = field(default_factory=dict)
    pictorial: bool = False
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
    for name, omitted, default, convert in _conversions(kind):
        value = arguments[name]
        set_field(item, name, default if value is omitted else convert(value))


@cache
def _conversions(kind: Any) -> list[tuple[str, Any, Any, Callable[[Any], Any]]]:
    """Each argument, its default before and after conversion, and the conversion."""
    parameters = signature(kind).parameters
    return [
        (name, parameters[name].default, each.default, each.rule.convert)
        for name, each in declared(kind).items()
    ]


@cache
def rules_of(kind: Any) -> dict[str, Rule]:
    """The rule of each field, as `complaints` takes them."""
    return {name: each.rule for name, each in declared(kind).items()}


@cache
def _sound_defaults(kind: Any) -> dict[str, Any]:
    """Most fields of a large instance hold these, and need no judging."""
    return {
        n: each.default for n, each in declared(kind).items() if each.rule.accepts(each.default)
    }


def complaints(item: object, rules: Mapping[str, Rule]) -> list[str]:
    """A `Fault` for each attribute of `item` that fails its rule."""
    found: list[str] = []
    kind: type = type(item)
    defaults = _sound_defaults(kind) if rules is rules_of(kind) else {}
    for name, rule in rules.items():
        value = getattr(item, name)
        if value is not defaults.get(name, REQUIRED) and not rule.accepts(value):
            stated = declared(kind).get(name)
            key = stated.key if stated else name
            details = list(rule.details(key, value)) if rule.details else []
            found += details or [rule.complaint(key, value)]
    return found


def newer_rules(kind: type, items: Sequence[Any], pictorial: bool = False) -> dict[str, list[Any]]:
    """Each rule beyond version 1 that `items` or their parts use, with the objects that use it.

    With `pictorial`, the fields that say how the site is drawn count too.
    """
    users: defaultdict[str, list[Any]] = defaultdict(list)
    for name, each in declared(kind).items():
        for use, is_made_by in each.uses.items():
            users[use] += filter(is_made_by, items)
        if each.version > 1 and not each.uses and (pictorial or not each.pictorial):
            users[name] += [
                item
                for item in items
                if (value := getattr(item, name)) is not each.default and value != each.default
            ]
        if each.rule.part:
            inner = [part for item in items for part in getattr(item, name)]
            for rule, found in newer_rules(each.rule.part, inner, pictorial).items():
                users[rule] += found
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


def pair_of(rule: Rule, wanted: str) -> Rule:
    """A list of two items that pass `rule`."""
    items = list_of(rule, wanted)
    return replace(
        items,
        accepts=lambda value: items.accepts(value) and len(value) == 2,
        schema={**items.schema, "minItems": 2, "maxItems": 2},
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


def amounts_by(noun: str, wanted: str) -> Rule:
    """An amount for each of some names, each of them a `noun`. None stands for no entries."""

    def details(name: str, amounts: object) -> Iterator[Fault]:
        for key, amount in amounts.items() if isinstance(amounts, FrozenMap) else ():
            if not NAME.accepts(key):
                yield NAME.complaint(f"a {noun} in {name}", key, name)
            elif not AMOUNT.accepts(amount):
                yield AMOUNT.complaint(f"{name}[{key!r}]", amount, name, key)

    return Rule(
        lambda value: (
            value is _NO_AMOUNTS or (type(value) is FrozenMap and not any(details("", value)))
        ),
        wanted,
        {"type": ["object", "null"], "additionalProperties": AMOUNT.schema},
        lambda amounts: _NO_AMOUNTS if amounts is None else mapping(amounts),
        details=details,
    )


def one_of(*choices: str) -> Rule:
    """One of the given words."""
    return Rule(
        lambda value: type(value) is str and value in choices,
        " or ".join(map(repr, choices)),
        {"enum": list(choices)},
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
LENGTH = Rule(
    lambda value: AMOUNT.accepts(value) and value > 0,
    "a finite number up to 1e100, above 0",
    {"type": "number", "exclusiveMinimum": 0, "maximum": LARGEST_NUMBER},
)
RANGE = Rule(
    _is_range,
    "[first, last] periods with 1 <= first <= last",
    {"type": "array", "items": PERIOD.schema, "minItems": 2, "maxItems": 2},
    period_range,
)
LOADS = amounts_by("load", 'an amount for each load\'s name, such as {"weight": 12}')
STATUS = one_of("feasible", "optimal")
