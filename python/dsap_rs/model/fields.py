"""What each field may hold, judged on its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from dsap_rs.limits import LARGEST_COUNT, LARGEST_NUMBER, LAST_PERIOD, LONGEST_NAME
from dsap_rs.model.wording import shown


@dataclass(frozen=True, slots=True)
class Rule:
    """A test of a value, and the words for what passes it."""

    accepts: Callable[[Any], bool]
    wanted: str

    def complaint(self, field: str, value: object) -> str:
        """What to say about a `value` that fails."""
        if value is None:
            return f"{field} is missing; give {self.wanted}"
        if self.wanted == NAME.wanted and isinstance(value, str) and len(value) > LONGEST_NAME:
            return f"{field} has {len(value):,} characters; shorten it to {LONGEST_NAME:,}"
        return f"{field} must be {self.wanted}, not {shown(value)}"


def complaints(item: object, rules: Mapping[str, Rule]) -> list[str]:
    """A complaint for each attribute of `item` that fails its rule."""
    found = []
    for field, rule in rules.items():
        if not rule.accepts(value := getattr(item, field)):
            found.append(rule.complaint(field, value))
    return found


def optional(rule: Rule) -> Rule:
    """`rule`, or None."""
    accepts = rule.accepts
    return Rule(lambda value: value is None or accepts(value), rule.wanted)


def list_of(rule: Rule, wanted: str) -> Rule:
    """A list whose items all pass `rule`."""
    return Rule(lambda value: type(value) is tuple and all(map(rule.accepts, value)), wanted)


def one_of(*choices: str) -> Rule:
    """One of the given words."""
    return Rule(
        lambda value: type(value) is str and value in choices, " or ".join(map(repr, choices))
    )


def whole_number(least: int, most: int) -> Rule:
    """An int, which a bool is not, between two limits."""
    return Rule(
        lambda value: type(value) is int and least <= value <= most,
        f"a whole number from {least} to {most:,}",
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


TEXT = Rule(_is_text, "text")
NAME = Rule(
    lambda value: _is_text(value) and len(value) <= LONGEST_NAME and bool(value.strip()),
    "text that is not blank",
)
# Such as a unit's, which is its resource's and a number, and so may be longer.
DERIVED_NAME = Rule(lambda value: _is_text(value) and bool(value.strip()), NAME.wanted)
NAMES = list_of(NAME, "a list of names")
LIST = Rule(lambda value: type(value) is tuple, "a list")
FLAG = Rule(lambda value: type(value) is bool, "true or false")
PERIOD = whole_number(1, LAST_PERIOD)
COUNT = whole_number(1, LARGEST_COUNT)
NUMBER = Rule(
    lambda value: type(value) in (int, float) and abs(value) <= LARGEST_NUMBER,
    "a finite number up to 1e100",
)
AMOUNT = Rule(
    lambda value: type(value) in (int, float) and 0 <= value <= LARGEST_NUMBER,
    "a finite number up to 1e100, not negative",
)
RANGE = Rule(_is_range, "[first, last] periods with 1 <= first <= last")

INSTANCE_RULES = {
    "name": TEXT,
    "locations": LIST,
    "resources": LIST,
    "activities": LIST,
    "periods": optional(PERIOD),
    "period_labels": optional(list_of(TEXT, "a list of text labels")),
    "distances": optional(Rule(LIST.accepts, "a list of rows")),
    "metric": one_of("manhattan", "euclidean"),
    "idle_moves": FLAG,
}
LOCATION_RULES = {
    "name": NAME,
    "kind": one_of("workspace", "depot"),
    "x": optional(NUMBER),
    "y": optional(NUMBER),
    "capacity": optional(AMOUNT),
    "closed": list_of(RANGE, f"a list of {RANGE.wanted}, such as [[5, 6]]"),
}
RESOURCE_RULES = {
    "name": NAME,
    "count": COUNT,
    "size": AMOUNT,
    "cost_per_distance": AMOUNT,
    "cost_per_move": AMOUNT,
    "origin": optional(NAME),
    "on_site": optional(RANGE),
    "depots": optional(NAMES),
}
ACTIVITY_RULES = {
    "name": NAME,
    "start": PERIOD,
    "end": PERIOD,
    "resources": LIST,
    "workspaces": optional(NAMES),
}
NEED_RULES = {"name": NAME, "count": COUNT, "start": optional(PERIOD), "end": optional(PERIOD)}
