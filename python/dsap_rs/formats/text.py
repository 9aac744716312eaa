"""The one place where a file's bytes become text."""

import json
from pathlib import Path

from dsap_rs.errors import InputError


def read_text(path: Path) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; lines end in `\\n`.

    A legacy code page is refused, because a wrong guess would silently change names.
    """
    data = path.read_bytes()
    # It looks only at the mark and at zero bytes near the start, so it suits any text.
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: byte 0x{error.object[error.start]:02x} is not valid "
            f"{error.encoding.upper()}; save the file as UTF-8 text"
        ) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
