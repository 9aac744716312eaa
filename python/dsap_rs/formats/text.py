"""The one place where a file is read, and where its bytes become text."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model.wording import shown

_ACCENTED_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")
_SIGNATURES = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a binary Office file",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF document",
}
# Legacy code pages. The commonest comes first, since it wins a tie.
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_OTHER = ("cp1251", "cp932", "gbk", "cp949", "cp950", "cp1253", "cp1255", "cp1256", "cp874")
# The letters beyond ASCII of languages written in those Latin pages.
_ALPHABETS = (
    *("àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúüçàèòï", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
    *("áðéíóúýþæö", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž"),
    *("ăâîşţ", "çğıöşüâİ", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_SAMPLE_WORDS = 2000
_WHOLE_NUMBER = re.compile(r"([0-9]{1,15})(\.0*)?")

_watcher: ContextVar[Callable[[Path], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def reads_watched(watcher: Callable[[Path], None]) -> Iterator[None]:
    """Call `watcher` before this thread reads a file. It may refuse with an InputError."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def read_bytes(path: Path, limit: limits.Limit = limits.FILE_BYTES) -> bytes:
    """The content of a regular file of a size that can be held."""
    if not path.is_file():
        raise InputError("this is not a regular file" if path.exists() else "no such file")
    limit.require(path.stat().st_size, "the file")
    if watcher := _watcher.get():
        watcher(path)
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
        text = _decode_strictly(data, encoding)
    else:
        text = _decode_by_guess(data, file_name, options)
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
    try:
        if not data.isascii():
            data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _decode_strictly(data: bytes, encoding: str) -> str:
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


def _decode_by_guess(data: bytes, file_name: str, options: ReadOptions) -> str:
    code_page = None if _is_damaged_utf8(data) else _likeliest_code_page(data)
    text = _decode_strictly(data, code_page or "utf-8")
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


def _likeliest_code_page(data: bytes) -> str | None:
    """None if no usual code page can decode `data`."""
    words = [word for word in dict.fromkeys(_WORD.findall(data)) if not word.isascii()]
    words = words[:_SAMPLE_WORDS]
    # Latin scripts have an accent here and there, where others have little but high bytes.
    high = sum(byte > 127 for word in words for byte in word)
    in_runs = sum(len(run) for word in words for run in re.findall(rb"[\x80-\xff]{4,}", word))
    if 2 * in_runs > high and (page := _other_script(data)):
        return page
    # A statistical detector has too little to go on in a few accents, and often errs.
    pages = _pages_that_decode(data, _LATIN)
    return min(pages, key=lambda page: _implausibility(b" ".join(words).decode(page)), default=None)


def _pages_that_decode(data: bytes, pages: Iterable[str]) -> list[str]:
    return [page for page in pages if "\ufffd" not in data.decode(page, "replace")]


def _other_script(data: bytes) -> str | None:
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    pages = _pages_that_decode(data, _OTHER)
    phrases = dict.fromkeys(re.findall(rb"[\x80-\xff][\x80-\xff @-~]*", data))
    sample = b" ".join(list(phrases)[:_SAMPLE_WORDS])
    if "cp1251" in pages and _looks_cyrillic(sample.decode("cp1251")):
        return "cp1251"
    best = from_bytes(sample, cp_isolation=pages).best() if pages else None
    return best.encoding if best else next(iter(pages), None)


def _looks_cyrillic(text: str) -> bool:
    """Whether there are as many vowels, and as few capitals inside words, as Russian has."""
    letters = [letter for letter in text.lower() if not letter.isascii()]
    vowels = sum(letter in "аеиоуыэюяіїєё" for letter in letters)
    odd = sum(a.islower() and b.isupper() for a, b in pairwise(text))
    odd += sum(not "\u0430" <= letter <= "\u0457" for letter in letters)
    return vowels >= 0.3 * len(letters) and odd <= 0.05 * len(letters)


def _implausibility(text: str) -> int:
    """Counts letters foreign to the best-fitting language, and signs or capitals inside words."""
    letters = [c if c == "İ" else c.lower() for c in text if c.isalpha() and not c.isascii()]
    letters = [letter for letter in letters if letter not in "ªºµ"]
    foreign = min(sum(letter not in alphabet for letter in letters) for alphabet in _ALPHABETS)
    misplaced = 0
    for before, sign, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if sign.isascii() or sign in "\xa0\u2019\u2013\u2014\xb4\xb7\xd7":
            continue
        if sign.isalpha():
            misplaced += sign.isupper() and before.islower()
        else:
            misplaced += after.isalpha() and (before.isalpha() or sign not in "«“„\u2018¿¡°")
    return foreign + 2 * misplaced


class NumberStream:
    """A benchmark file's whole numbers, one by one. `line` is that of the last one taken."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self.line = first_line
        self._words = (
            (number, word[0])
            for number, line in enumerate(text.split("\n"), first_line)
            for word in re.finditer(r"\S+", line)
        )

    def take(self, meaning: str) -> int:
        """The next number, which is not negative. `meaning` reads as `the number of jobs`."""
        if (found := next(self._words, None)) is None:
            raise InputError(f"line {self.line}: {meaning} is missing; is the file cut short?")
        self.line, word = found
        if not (match := _WHOLE_NUMBER.fullmatch(word)):
            raise InputError(
                f"line {self.line}: {meaning} must be a whole number from 0, not {shown(word)}"
            )
        return int(match[1])

    def finish(self, last: str) -> None:
        """Raise InputError if anything follows `last`, which reads as `the last job`."""
        for line, word in self._words:
            raise InputError(
                f"line {line}: {shown(word)} comes after {last}; remove it or correct the counts"
            )
