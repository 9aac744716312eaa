"""Measures JSON text before it is parsed, since the parser recurses and holds every value."""

import re
from array import array
from itertools import accumulate

from dsap_rs import limits

_NO_MARKS = bytes(set(range(256)) - set(b'[]{},"'))
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_STRING = re.compile(rb'"[^"]*"?')


def check_size(text: str) -> None:
    """Raise InputError if it has too many values or nests too deeply."""
    data = text.encode("ascii", "ignore").replace(b"\\\\", b"").replace(b'\\"', b"")
    # Most strings have no marks in them, and go much faster this way than by the pattern.
    marks = data.translate(_DEPTH_STEPS, _NO_MARKS).replace(b'""', b"")
    # Each of these begins or ends a value, so it bounds the work on the rest.
    limits.VALUES.require((len(marks) + marks.count(b",")) // 2, "the file")
    steps = _STRING.sub(b"", marks).replace(b",", b"")
    limits.NESTING.require(max(accumulate(array("b", steps)), default=0), "the file")
