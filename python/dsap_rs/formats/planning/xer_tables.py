"""Splits the text of a P6 .xer file into tables.

Cells are separated by tabs. `%T` names a table, `%F` its columns, `%R` starts a row and `%E`
ends the file.
"""

from collections.abc import Collection, Iterator, Mapping

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.planning.record import Record
from dsap_rs.formats.text import check_lines

_MARKS = {"%T", "%F", "%R", "%E"}
_AGAIN = "export the project from P6 again"


def without_other_tables(data: bytes, wanted: Collection[str]) -> bytes:
    """Empty the rows of unwanted tables, keeping line numbers. UTF-16 passes unchanged.

    Currency signs and pasted notes would mislead the guess at the code page, or fit none.
    """
    check_lines(data)
    lines, is_wanted = data.splitlines(keepends=True), True
    for index, line in enumerate(lines):
        head, _, rest = line.lstrip().partition(b"\t")
        mark = head.rstrip(b" \r\n\x1a\0").upper()
        if mark == b"%T":
            name = rest.strip().upper()
            is_wanted = not name.replace(b"_", b"").isalnum() or name.decode() in wanted
        elif not is_wanted and mark != b"%E":
            lines[index] = line[len(line.rstrip(b"\r\n")) :]
    return b"".join(lines)


def read_tables(
    text: str, wanted: Mapping[str, Collection[str]], problems: list[str]
) -> dict[str, list[Record]]:
    """The rows of the wanted tables, which map to the columns that they must have."""
    limits.VALUES.require(text.count("\t"), "the file")
    tables: dict[str, list[Record]] = {name: [] for name in wanted}
    table, mark = "", ""
    columns: list[str] | None = None
    lacking: list[str] = []
    for line, mark, cells in _entries(text):
        place = f"table {table}, line {line}"
        if mark == "%T":
            table, columns = "".join(cells[:1]).upper(), None
        elif table not in wanted:
            continue
        elif mark == "%F":
            columns = [cell.lower() for cell in cells]
            if missing := [column for column in wanted[table] if column not in columns]:
                lacking.append(f"{place}: no column {', '.join(missing)}; {_AGAIN}")
        elif mark == "%R" and any(cells):
            if columns is None:
                lacking.append(f"{place}: no %F line names the columns; {_AGAIN}")
                table = ""
                continue
            if any(cells[len(columns) :]):
                problems.append(
                    f"{place}: {len(cells)} cells for {len(columns)} columns; "
                    "remove the tab from the text that has one"
                )
            values = dict(zip(columns, cells, strict=False))
            tables[table].append(Record(place, "column {}", values, problems))
    if not mark:
        raise InputError("no line starts with %T and a tab; export from P6 as Primavera PM (XER)")
    if mark != "%E":
        lacking.append(f"the last line is not %E, so the file is cut short; {_AGAIN}")
    if lacking:
        raise InputError(*lacking, *problems)
    return tables


def _entries(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """The first line, mark and cells of each entry. Text with line breaks spans several lines."""
    first, mark = 0, ""
    parts: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        head, _, rest = line.lstrip().partition("\t")
        if (head := head.strip().upper()) in _MARKS:
            if mark:
                yield first, mark, _cells(parts)
            first, mark, parts = number, head, [rest]
        else:
            parts.append(line)
    if mark:
        yield first, mark, _cells(parts)


def _cells(lines: list[str]) -> list[str]:
    # P6 doubles quotation marks, though it never puts a cell in them.
    return [cell.strip() for cell in " ".join(lines).replace('""', '"').split("\t")]
