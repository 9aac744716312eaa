"""Which legacy code page some bytes are most likely in."""

import re
from collections.abc import Iterable
from itertools import pairwise

# The commonest first, since it wins a tie.
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_OTHER = ("cp1251", "cp932", "gbk", "cp949", "cp950", "cp1253", "cp1255", "cp1256", "cp874")

# The letters beyond ASCII of languages written in those Latin pages.
_ALPHABETS = (
    *("àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúüçàèòï", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
    *("áðéíóúýþæö", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž"),
    *("ăâîşţ", "çğıöşüâİ", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_WORDS_WEIGHED = 2000


def likeliest_code_page(data: bytes) -> str | None:
    """None if no usual code page can decode `data`."""
    words = [word for word in dict.fromkeys(_WORD.findall(data)) if not word.isascii()]
    words = words[:_WORDS_WEIGHED]
    # Latin scripts have an accent here and there, where others have little but high bytes.
    high = sum(byte > 127 for word in words for byte in word)
    in_runs = sum(len(run) for word in words for run in re.findall(rb"[\x80-\xff]{4,}", word))
    if 2 * in_runs > high and (page := _other_script(data)):
        return page
    # A statistical detector has too little to go on in a few accents, and often errs.
    pages = _able(data, _LATIN)
    return min(pages, key=lambda page: _oddness(b" ".join(words).decode(page)), default=None)


def _able(data: bytes, pages: Iterable[str]) -> list[str]:
    return [page for page in pages if "\ufffd" not in data.decode(page, "replace")]


def _other_script(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    pages = _able(data, _OTHER)
    phrases = dict.fromkeys(re.findall(rb"[\x80-\xff][\x80-\xff @-~]*", data))
    sample = b" ".join(list(phrases)[:_WORDS_WEIGHED])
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


def _oddness(text: str) -> int:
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
