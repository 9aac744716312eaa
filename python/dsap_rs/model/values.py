"""The plain, immutable values that the model holds, and exact sums of them.

Callers pass lists, arrays and numpy scalars. The conversions never raise: a value that does not
convert is passed on unchanged, so that validation can report it together with all the others.
Numbers are added up as the user wrote them, so that 0.1 + 0.2 is 0.3.
"""

from collections import defaultdict
from collections.abc import Callable, ItemsView, Iterable, Iterator, Mapping, Set
from contextlib import AbstractContextManager, suppress
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeVar

from dsap_rs.limits import VALUES

Key = TypeVar("Key")
Value = TypeVar("Value")
Exact = int | Decimal

_CONTEXT = Context(prec=80)
_PLAIN_TYPES = frozenset({int, float, str, bool, type(None)})

# How a frozen dataclass fills its own fields.
set_field = object.__setattr__


class FrozenMap(Mapping[Key, Value]):
    """Keeps the order of its items, and ignores it in comparisons as a dict does."""

    def __init__(self, items: Iterable[tuple[Key, Value]]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: Key) -> Value:
        return self._items[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def get(self, key: Key, default: Any = None) -> Any:
        """Quicker than the inherited one, which catches a KeyError."""
        return self._items.get(key, default)

    def items(self) -> ItemsView[Key, Value]:
        """Quicker than the inherited one, which looks up each key."""
        return self._items.items()

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


def scalar(value: Any) -> Any:
    """The built-in number or string behind `value`."""
    if type(value) in _PLAIN_TYPES:
        return value
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Fraction) or (isinstance(value, Decimal) and value.is_finite()):
        with suppress(OverflowError):
            return float(value)
    if getattr(value, "ndim", None) == 0:
        return value.item()
    return value


def whole(value: Any) -> Any:
    """Like `scalar`, but 3.0 becomes 3: data frames hold whole numbers that way."""
    if type(value) is int:
        return value
    value = scalar(value)
    return int(value) if type(value) is float and value.is_integer() else value


def sequence(values: Any, convert: Callable[[Any], Any] = scalar) -> Any:
    """A tuple of the converted items."""
    if type(values) not in (list, tuple):
        if isinstance(values, range) and values[VALUES.most :]:
            return values
        if hasattr(values, "tolist"):
            values = values.tolist()
        if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
            return values
        if isinstance(values, set | frozenset):
            # Their order changes from run to run, and the same seed must give the same plan.
            values = sorted(values, key=repr)
    return tuple(map(convert, values))


def period_range(value: Any) -> Any:
    """A (first, last) pair."""
    return value if isinstance(value, Set) else sequence(value, whole)


def mapping(values: Any, convert: Callable[[Any], Any] = scalar) -> Any:
    """A `FrozenMap` of the converted values."""
    if not isinstance(values, Mapping):
        return values
    return FrozenMap((scalar(key), convert(value)) for key, value in values.items())


def exact_arithmetic() -> AbstractContextManager[Context]:
    """A decimal context that neither depends on the caller's nor changes it."""
    return localcontext(_CONTEXT)


def exact(value: float) -> Exact:
    """The shortest decimal that reads back as `value`."""
    return value if isinstance(value, int) else Decimal(repr(value))


def exact_sum(a: Exact, b: Exact) -> Exact:
    """`a + b`, whatever the caller's decimal context."""
    return a + b if type(a) is int and type(b) is int else _CONTEXT.add(a, b)


def exact_gap(a: Exact, b: Exact) -> Exact:
    """`abs(a - b)`, whatever the caller's decimal context."""
    return abs(a - b) if type(a) is int and type(b) is int else _CONTEXT.subtract(a, b).copy_abs()


def plain(value: Exact) -> float:
    """An int if `value` is whole, else the nearest float."""
    return int(value) if value == int(value) else float(value)


def totals(amounts: Iterable[tuple[int, int, Exact]]) -> Iterator[tuple[int, int, Exact]]:
    """Add up (start, end, amount) ranges into consecutive (start, end, total) ranges."""
    changes: defaultdict[int, Exact] = defaultdict(int)
    for start, end, amount in amounts:
        changes[start] += amount
        changes[end + 1] -= amount
    total: Exact = 0
    for start, following in pairwise(sorted(p for p, change in changes.items() if change)):
        total += changes[start]
        yield start, following - 1, total
