"""The fractions that floats stand for."""

import math
from collections.abc import Iterable
from fractions import Fraction

from dsap_rs.model.values import exact


def meant(value: float) -> Fraction:
    """`value` as it was written, or the simple fraction that it misses by a float's error."""
    written = Fraction(exact(value))
    simple = written.limit_denominator(1000)
    # The error must also stay far below the checker's tolerance, which is absolute.
    return simple if abs(simple - written) * 10**15 <= min(abs(written), Fraction(100)) else written


def common_denominator(values: Iterable[Fraction]) -> int:
    """The least number that makes all values whole."""
    return math.lcm(*(value.denominator for value in values))


def whole_scale(whole: int, room: Fraction) -> Fraction:
    """The factor `whole`, or if it exceeds `room`, the greatest power of two that does not."""
    return Fraction(whole) if whole <= room else Fraction(2) ** floor_log2(room)


def unscaled(cost: int, scale: Fraction) -> float:
    """A search's cost in the user's units: an int if it is whole."""
    value = cost / scale
    return int(value) if value.denominator == 1 else float(value)


def floor_log2(value: Fraction) -> int:
    """The exponent of the greatest power of two that is at most `value`."""
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    return exponent - (Fraction(2) ** exponent > value)
