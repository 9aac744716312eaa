"""Arithmetic on numbers as the user wrote them, so that 0.1 + 0.2 is 0.3."""

from contextlib import AbstractContextManager
from decimal import Context, Decimal, localcontext

Exact = int | Decimal

_CONTEXT = Context(prec=80)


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
