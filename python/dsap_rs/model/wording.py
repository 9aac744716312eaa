"""Phrases that messages and reports share."""

import reprlib
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from dsap_rs.errors import Fault, as_fault
from dsap_rs.limits import LONGEST_NAME

# Of the parts of format version 2 that are planned, but not built.
UNSUPPORTED = "this release does not support"

_NAMES_LISTED = 6
_COMPARISON_BUDGET = 100_000
_USUAL_LENGTH = 50


def shown(value: object) -> str:
    """A value of any size, short enough for a message."""
    try:
        return reprlib.repr(list(value) if isinstance(value, tuple) else value)
    except ValueError:  # Python will not spell out a number of thousands of digits.
        return "a number that long"


def item_place(collection: str, index: int, name: object) -> str:
    """Where an item stands, such as `activities[3] ('Repair')`."""
    path = f"{collection}[{index}]"
    return f"{path} ({name[:LONGEST_NAME]!r})" if isinstance(name, str) and name else path


def item_problem(collection: str, index: int, name: object, problem: str) -> Fault:
    """A problem of one item of a list. It reads as `activities[3] ('Repair'): problem`."""
    return as_fault(problem).within(item_place(collection, index, name), collection, index)


def duplicate_name(first_place: str, *first_path: str | int) -> Fault:
    """The fault of an item whose name is that of an earlier one."""
    cause = f"duplicate name, also that of {first_place}"
    return Fault(cause, "rename one", "name", other=first_path)


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """`1 move` or `2 moves`."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def during(start: int, end: int) -> str:
    """`period 3` or `periods 3-5`."""
    return f"period {start}" if start == end else f"periods {start}-{end}"


def listed(names: Sequence[str]) -> str:
    """`'A', 'B' and 'C'`, cut short if there are many."""
    words = [repr(name) for name in names[:_NAMES_LISTED]]
    if len(names) > len(words):
        words.append(f"{len(names) - len(words)} more")
    if len(words) < 2:
        return words[0] if words else "none"
    return f"{', '.join(words[:-1])} and {words[-1]}"


class Speller:
    """Suggests the known name nearest to a wrong one."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = {name.casefold(): name for name in names}
        self._comparisons = 0
        self._matches: dict[str, list[str]] = {}

    def advice(self, wrong: str, otherwise: str) -> str:
        """`did you mean 'X'?`, or `otherwise` if no name is near."""
        nearest = self.nearest(wrong)
        return otherwise if nearest is None else f"did you mean {nearest!r}?"

    def nearest(self, wrong: str) -> str | None:
        """The known name that is most like `wrong`, if any is near."""
        # Without a budget, a large file with every name wrong would take quadratic time.
        # So does one comparison, in the length of the names.
        comparisons = self._comparisons + len(self._names) * (1 + len(wrong) // _USUAL_LENGTH) ** 2
        if wrong not in self._matches and comparisons <= _COMPARISON_BUDGET:
            self._comparisons = comparisons
            self._matches[wrong] = get_close_matches(wrong.casefold(), self._names, n=1)
        matches = self._matches.get(wrong)
        return self._names[matches[0]] if matches else None
