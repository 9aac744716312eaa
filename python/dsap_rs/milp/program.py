"""A mixed-integer program as plain data, and as text in the two formats that solvers share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

# By a variable's number, its coefficient.
Terms = Mapping[int, int]

# A solver takes a value within a millionth of a whole number as whole. With coefficients below
# this, such errors add up to much less than 1.
_BASE = 1024
# Some readers take no more than 255 characters in a line.
_TERMS_PER_LINE = 3
_LONGEST_NAME = 60


class Row(NamedTuple):
    """A constraint. In a file it is named by its `kind` and its number."""

    kind: str
    terms: Terms
    sense: Literal["<=", "="]
    total: int


class Program:
    """Minimise a linear cost, subject to constraints with whole coefficients.

    Attributes:
        names, most, costs, whole: By variable. Each ranges from 0 to its `most`.
    """

    def __init__(self) -> None:
        self.names: list[str] = []
        self.most: list[int] = []
        self.costs: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[Row] = []

    def variable(self, most: int, name: str, cost: float = 0, *, whole: bool = True) -> int:
        """Add one, and return its number."""
        self.names.append(name)
        self.most.append(most)
        self.costs.append(cost)
        self.whole.append(whole)
        return len(self.names) - 1

    def exactly(self, terms: Terms, total: int, kind: str) -> None:
        self.rows.append(Row(kind, terms, "=", total))

    def at_most(self, terms: Terms, total: int, kind: str) -> None:
        self.rows.append(Row(kind, terms, "<=", total))

    def knapsack(self, sizes: Terms, room: int, kind: str) -> None:
        """`at_most` for positive sizes of any magnitude, added digit by digit with carries."""
        if _value(sizes, self.most) <= room:
            return
        while max(sizes.values()) > _BASE:
            digits = {variable: size % _BASE for variable, size in sizes.items()}
            most_carried = _value(digits, self.most) // _BASE + 1
            carry = self.variable(most_carried, f"carry_{len(self.names)}")
            self.at_most({**digits, carry: -_BASE}, room % _BASE, kind)
            sizes = {**{variable: size // _BASE for variable, size in sizes.items()}, carry: 1}
            room //= _BASE
        self.at_most(sizes, room, kind)

    def allows(self, values: Sequence[int]) -> bool:
        """Whether every constraint holds exactly."""
        slacks = ((row.sense, row.total - _value(row.terms, values)) for row in self.rows)
        return all(slack == 0 if sense == "=" else slack >= 0 for sense, slack in slacks)


def _value(terms: Terms, values: Sequence[int]) -> int:
    return sum(factor * values[variable] for variable, factor in terms.items())


def quoted(name: str) -> str:
    """For a comment: on one short line of ASCII, since readers choke on anything else."""
    text = ascii(name)
    return text if len(text) <= _LONGEST_NAME else f"{text[:_LONGEST_NAME]}..."


def lp_lines(program: Program, comments: Iterable[str]) -> Iterator[str]:
    """CPLEX's LP format. The solvers' own writers take no comments, and CBC's rounds the costs."""
    names = program.names

    def expression(terms: Iterable[tuple[int, float]]) -> Iterator[str]:
        # The format has no empty sum.
        words = [f"{factor:+.15g} {names[i]}" for i, factor in list(terms) or [(0, 0)]]
        for first in range(0, len(words), _TERMS_PER_LINE):
            yield "  " + " ".join(words[first : first + _TERMS_PER_LINE])

    yield from (f"\\ {comment}" for comment in comments)
    yield from ("Minimize", " cost:")
    yield from expression(enumerate(program.costs))
    yield "Subject To"
    for number, row in enumerate(program.rows, 1):
        *lines, last = expression(row.terms.items())
        yield from (f" {row.kind}_{number}:", *lines, f"{last} {row.sense} {row.total}")
    yield "Bounds"
    yield from (f" 0 <= {name} <= {most}" for name, most in zip(names, program.most, strict=True))
    yield "Generals"
    yield from (f" {name}" for name, whole in zip(names, program.whole, strict=True) if whole)
    yield "End"


def mps_lines(program: Program, comments: Iterable[str]) -> Iterator[str]:
    """Free MPS, since the fixed form allows names of only eight characters."""
    names = program.names
    rows = {f"{row.kind}_{number}": row for number, row in enumerate(program.rows, 1)}
    entries = [[f"cost {cost:.15g}"] for cost in program.costs]
    for name, row in rows.items():
        for variable, factor in row.terms.items():
            entries[variable].append(f"{name} {factor}")

    def section(*, whole: bool) -> Iterator[str]:
        for variable, name in enumerate(names):
            if program.whole[variable] == whole:
                yield from (f" {name} {entry}" for entry in entries[variable])

    yield from (f"* {comment}" for comment in comments)
    yield from ("NAME dsap FREE", "ROWS", " N cost")
    yield from (f" {'E' if row.sense == '=' else 'L'} {name}" for name, row in rows.items())
    yield from ("COLUMNS", " first 'MARKER' 'INTORG'", *section(whole=True))
    yield from (" last 'MARKER' 'INTEND'", *section(whole=False), "RHS")
    yield from (f" rhs {name} {row.total}" for name, row in rows.items() if row.total)
    yield "BOUNDS"
    yield from (f" UP bound {name} {most}" for name, most in zip(names, program.most, strict=True))
    yield "ENDATA"
