"""The one place where a file's bytes become text."""

import json
import re
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.code_pages import likeliest_code_page
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.watching import announce_read

_ACCENTED_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")
_SIGNATURES = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a binary Office file",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF document",
}


def read_bytes(path: Path, limit: limits.Limit = limits.FILE_BYTES) -> bytes:
    """The content of a regular file of a size that can be held."""
    if not path.is_file():
        raise InputError("this is not a regular file" if path.exists() else "no such file")
    limit.require(path.stat().st_size, "the file")
    announce_read(path)
    return path.read_bytes()


def check_lines(data: bytes) -> None:
    """Raise InputError if there are too many lines to hold one by one."""
    for end in (b"\n", b"\r"):
        # Looking for a byte is many times faster than counting it.
        if end in data:
            limits.LINES.require(data.count(end), "the file")


def read_text(path: Path, options: ReadOptions, limit: limits.Limit = limits.FILE_BYTES) -> str:
    """A file's text; see `decode`."""
    return decode(read_bytes(path, limit), path.name, options)


def decode(data: bytes, file_name: str, options: ReadOptions, declared: str | None = None) -> str:
    """Text without a byte-order mark, whose lines end in `\\n`.

    UTF-8, UTF-16 and UTF-32 show themselves. Anything else is in `options.encoding`, or else in
    the encoding that the file has `declared`, or else in the likeliest code page, with a note.
    """
    for signature, content in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"this is {content}, not text; correct its extension or save it again")
    check_lines(data)
    encoding = _unicode_encoding(data) or options.encoding or declared
    if encoding is not None:
        text = _strictly(data, encoding)
    else:
        text = _by_likeliest_code_page(data, file_name, options)
    # Ctrl-Z ends the files of some old Windows programs.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unicode_encoding(data: bytes) -> str | None:
    # It looks only at the mark and at zero bytes near the start, so it suits any text.
    if (encoding := json.detect_encoding(data)) != "utf-8":
        return encoding
    # Text that opens with a title in another script has its zero bytes further on.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 10 * abs(even - odd) > len(data[:4096]):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if data.isascii() or _is_utf8(data) else None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: byte 0x{error.object[error.start]:02x} is not valid "
            f"{encoding.upper().removesuffix('-SIG')}; save the file as UTF-8 text, "
            "or name its code page with --encoding"
        ) from None
    except (LookupError, UnicodeError):
        raise InputError(f"cannot be read as {encoding}; name another with --encoding") from None


def _by_likeliest_code_page(data: bytes, file_name: str, options: ReadOptions) -> str:
    code_page = None if _is_damaged_utf8(data) else likeliest_code_page(data)
    text = _strictly(data, code_page or "utf-8")
    sample = _ACCENTED_WORD.search(text)
    options.note(
        f"{file_name} does not state its encoding and was read as {code_page}"
        f"{f', giving {sample[0]!r}' if sample else ''}; if that is wrong, use --encoding"
    )
    return text


def _is_damaged_utf8(data: bytes) -> bool:
    """Whether most bytes beyond ASCII do form UTF-8 letters, which a code page would garble."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken >= 2 * broken
