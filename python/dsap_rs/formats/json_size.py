"""Measures JSON text before it is parsed, since the parser recurses and holds every value."""

import re
from array import array
from collections.abc import Iterator
from itertools import accumulate

from dsap_rs import limits

_NO_MARKS = bytes(set(range(256)) - set(b'[]{},"'))
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_STRING = re.compile(rb'"[^"]*"?')
# Going piece by piece stops at the limit, and copies little.
_PIECE = 2**20


def check_size(text: str) -> None:
    """Raise InputError if it has too many values or nests too deeply."""
    marks, ends = bytearray(), 0
    for piece in _without_escapes(text):
        # Most strings have no marks in them, and go much faster this way than by the pattern.
        found = piece.translate(_DEPTH_STEPS, _NO_MARKS).replace(b'""', b"")
        marks += found
        # Each mark begins or ends a value, and a comma does both. They bound the work on the rest.
        ends += len(found) + found.count(b",")
        limits.VALUES.require(ends // 2, "the part read so far")
    steps = _STRING.sub(b"", marks).replace(b",", b"")
    limits.NESTING.require(max(accumulate(array("b", steps)), default=0), "the file")


def _without_escapes(text: str) -> Iterator[bytes]:
    """Its ASCII characters in pieces, less the escaped backslashes and quotes."""
    open_escape = b""
    for start in range(0, len(text), _PIECE):
        piece = open_escape + text[start : start + _PIECE].encode("ascii", "ignore")
        if b"\\" in piece:
            piece = piece.replace(b"\\\\", b"").replace(b'\\"', b"")
        open_escape = b"\\" if piece.endswith(b"\\") else b""
        yield piece
