"""Matches names as people type them: in any letter case and with stray spaces."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from dsap_rs.model.wording import Speller, listed

_NARROW = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}


def narrowed(text: str) -> str:
    """With ASCII for the full-width letters and digits that East Asian keyboards type."""
    return text if text.isascii() else text.translate(_NARROW)


def folded(name: str) -> str:
    """What is left of a name when letter case, spacing and the coding of accents do not count."""
    return " ".join(unicodedata.normalize("NFC", narrowed(name)).casefold().split())


class Names:
    """Known names. An exact spelling always wins, so `a` and `A` may both be among them."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = dict.fromkeys(names)
        self._alike: defaultdict[str, list[str]] = defaultdict(list)
        for name in self._exact:
            self._alike[folded(name)].append(name)
        self._speller = Speller(self._exact)

    def find(self, name: str) -> str | None:
        """The one known name that `name` stands for."""
        if name in self._exact:
            return name
        alike = self._alike.get(folded(name), [])
        return alike[0] if len(alike) == 1 else None

    def unknown(self, name: str, noun: str) -> str:
        """What to say about a name that `find` does not find."""
        if alike := self._alike.get(folded(name)):
            return f"{name!r} fits the {noun}s {listed(alike)}; spell it exactly as one of them"
        return f"unknown {noun} {name!r}; {self._speller.advice(name, f'add it to the {noun}s')}"
