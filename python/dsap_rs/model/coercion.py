"""Turns what callers pass (lists, arrays, numpy scalars) into plain immutable values.

Nothing here raises. A value that does not convert is passed on unchanged, so that validation
can report it together with all the others.
"""

from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from dsap_rs.limits import VALUES

_PLAIN_TYPES = frozenset({int, float, str, bool, type(None)})

# How a frozen dataclass fills its own fields.
set_field = object.__setattr__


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
