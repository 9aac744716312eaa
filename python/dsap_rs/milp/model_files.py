"""A program in the two formats that solvers share. CBC's own writers round the costs."""

from collections.abc import Iterable, Iterator

from dsap_rs.milp.program import Program

# Some readers take no more than 255 characters in a line.
_TERMS_PER_LINE = 3


def lp_lines(program: Program, comments: Iterable[str]) -> Iterator[str]:
    """CPLEX's LP format."""
    columns = list(program.columns())

    def expression(terms: Iterable[tuple[int, float]]) -> Iterator[str]:
        # The format has no empty sum.
        words = [f"{factor:+.15g} {columns[i].name}" for i, factor in list(terms) or [(0, 0)]]
        for first in range(0, len(words), _TERMS_PER_LINE):
            yield "  " + " ".join(words[first : first + _TERMS_PER_LINE])

    yield from (f"\\ {comment}" for comment in comments)
    yield from ("Minimize", " cost:")
    yield from expression(enumerate(program.costs))
    yield "Subject To"
    for row in program.rows():
        yield f" {row.name}:"
        *lines, last = expression(row.terms.items())
        yield from (*lines, f"{last} {row.sense} {row.total}")
    yield "Bounds"
    yield from (f" 0 <= {column.name} <= {column.most}" for column in columns)
    yield "Generals"
    yield from (f" {column.name}" for column in columns if column.whole)
    yield "End"


def mps_lines(program: Program, comments: Iterable[str]) -> Iterator[str]:
    """Free MPS, since the fixed form allows names of only eight characters."""
    columns, rows = list(program.columns()), list(program.rows())
    entries: list[list[tuple[str, int]]] = [[] for _ in columns]
    for row in rows:
        for number, factor in row.terms.items():
            entries[number].append((row.name, factor))

    def section(*, whole: bool) -> Iterator[str]:
        for column, own in zip(columns, entries, strict=True):
            if column.whole == whole:
                yield f" {column.name} cost {column.cost:.15g}"
                yield from (f" {column.name} {row} {factor}" for row, factor in own)

    yield from (f"* {comment}" for comment in comments)
    yield from ("NAME dsap FREE", "ROWS", " N cost")
    yield from (f" {'E' if row.sense == '=' else 'L'} {row.name}" for row in rows)
    yield from ("COLUMNS", " first 'MARKER' 'INTORG'")
    yield from section(whole=True)
    yield " last 'MARKER' 'INTEND'"
    yield from section(whole=False)
    yield "RHS"
    yield from (f" rhs {row.name} {row.total}" for row in rows if row.total)
    yield "BOUNDS"
    yield from (f" UP bound {column.name} {column.most}" for column in columns)
    yield "ENDATA"
