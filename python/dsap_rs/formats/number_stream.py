"""The whole numbers of a benchmark file, in which line breaks are only spacing."""

import re
from collections import deque

from dsap_rs.errors import InputError
from dsap_rs.model.wording import shown

_WHOLE = re.compile(r"([0-9]{1,15})(\.0*)?")


class NumberStream:
    """Gives the numbers one by one. `line` is that of the last one taken."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self.line = first_line
        self._words = deque(
            (number, word)
            for number, line in enumerate(text.split("\n"), first_line)
            for word in line.split()
        )

    def take(self, meaning: str) -> int:
        """The next number, which is not negative. `meaning` reads as `the number of jobs`."""
        if not self._words:
            raise InputError(f"line {self.line}: {meaning} is missing; is the file cut short?")
        self.line, word = self._words.popleft()
        if not (match := _WHOLE.fullmatch(word)):
            raise InputError(
                f"line {self.line}: {meaning} must be a whole number from 0, not {shown(word)}"
            )
        return int(match[1])

    def finish(self, last: str) -> None:
        """Raise InputError if anything follows `last`, which reads as `the last job`."""
        if self._words:
            line, word = self._words[0]
            raise InputError(
                f"line {line}: {shown(word)} comes after {last}; remove it or correct the counts"
            )
