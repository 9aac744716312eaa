"""The whole numbers of a benchmark file, in which line breaks are only spacing."""

import re

from dsap_rs.errors import InputError
from dsap_rs.model.wording import shown

_WORD = re.compile(r"\S+")
_WHOLE = re.compile(r"([0-9]{1,15})(\.0*)?")


class NumberStream:
    """Gives the numbers one by one. `line` is that of the last one taken."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self.line = first_line
        self._words = (
            (number, word[0])
            for number, line in enumerate(text.split("\n"), first_line)
            for word in _WORD.finditer(line)
        )

    def take(self, meaning: str) -> int:
        """The next number, which is not negative. `meaning` reads as `the number of jobs`."""
        if (found := next(self._words, None)) is None:
            raise InputError(f"line {self.line}: {meaning} is missing; is the file cut short?")
        self.line, word = found
        if not (match := _WHOLE.fullmatch(word)):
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
