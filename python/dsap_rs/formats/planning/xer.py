"""Reads a Primavera P6 .xer file.

Cells are separated by tabs. `%T` names a table, `%F` its columns, `%R` starts a row and `%E`
ends the file.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.planning import export
from dsap_rs.formats.planning.export import Record, by_id
from dsap_rs.formats.text import check_lines, decode, read_bytes

_Tables = dict[str, list[Record]]

_MARKS = {"%T", "%F", "%R", "%E"}
_AGAIN = "export the project from P6 again"
# The tables that are read, each with the columns that it must have.
_COLUMNS = {
    "PROJECT": ["proj_id"],
    "PROJWBS": [],
    "TASK": ["task_id", "proj_id", "task_type"],
    "RSRC": ["rsrc_id", "rsrc_type"],
    "TASKRSRC": ["task_id", "rsrc_id"],
    "ACTVTYPE": ["actv_code_type_id", "actv_code_type"],
    "ACTVCODE": ["actv_code_id", "actv_code_type_id"],
    "TASKACTV": ["task_id", "actv_code_id"],
    "UDFTYPE": ["udf_type_id", "table_name"],
    "UDFVALUE": ["udf_type_id", "fk_id"],
}
_TASK_TYPES = {
    "TT_Task": "",
    "TT_Rsrc": "",
    "TT_Mile": "milestone",
    "TT_FinMile": "milestone",
    "TT_LOE": "level-of-effort task",
    "TT_WBS": "summary task",
}
_KINDS = {"RT_Equip": "equipment", "RT_Labor": "labour", "RT_Mat": "material"}
# Actual dates win over remaining ones, then come planned and early ones.
_STARTS = ("act_start_date", "restart_date", "target_start_date", "early_start_date")
_FINISHES = ("act_end_date", "reend_date", "target_end_date", "early_end_date")


def read(path: Path, options: ReadOptions) -> export.Export:
    """Every project in the file. Raises InputError with every problem found."""
    problems: list[str] = []
    text = decode(_without_other_tables(read_bytes(path)), path.name, options)
    tables = _tables(text, problems)
    tasks = {key: _task(row) for key, row in by_id(tables["TASK"], "task_id").items()}
    resources = {key: _resource(row) for key, row in by_id(tables["RSRC"], "rsrc_id").items()}
    assignments = []
    for row in tables["TASKRSRC"]:
        row.refers("task_id", tasks, "table TASK")
        if row.text("rsrc_id"):
            row.refers("rsrc_id", resources, "table RSRC")
        assignments.append(_assignment(row))
    fields = [*_activity_codes(tables), *_user_fields(tables)]
    if problems:
        raise InputError(*problems)
    projects = list(_projects(tables))
    return export.Export(projects, list(tasks.values()), resources, assignments, fields)


def _without_other_tables(data: bytes) -> bytes:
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
            is_wanted = not name.replace(b"_", b"").isalnum() or name.decode() in _COLUMNS
        elif not is_wanted and mark != b"%E":
            lines[index] = line[len(line.rstrip(b"\r\n")) :]
    return b"".join(lines)


def _tables(text: str, problems: list[str]) -> _Tables:
    limits.VALUES.require(text.count("\t"), "the file")
    tables: _Tables = {name: [] for name in _COLUMNS}
    table, mark = "", ""
    columns: list[str] | None = None
    lacking: list[str] = []
    for line, mark, cells in _entries(text):
        place = f"table {table}, line {line}"
        if mark == "%T":
            table, columns = "".join(cells[:1]).upper(), None
        elif table not in _COLUMNS:
            continue
        elif mark == "%F":
            columns = [cell.lower() for cell in cells]
            if missing := [column for column in _COLUMNS[table] if column not in columns]:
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


def _projects(tables: _Tables) -> Iterator[export.Project]:
    rows = {row.text("proj_id"): row for row in tables["PROJECT"]}
    # A project's full name is that of the top of its work breakdown.
    names = {
        row.text("proj_id"): row.text("wbs_name")
        for row in tables["PROJWBS"]
        if row.text("proj_node_flag").upper() == "Y"
    }
    for key, row in rows.items():
        current = row.text("export_flag").upper() != "N" and row.text("orig_proj_id") not in rows
        yield export.Project(key, row.text("proj_short_name") or key, names.get(key, ""), current)
    for key in sorted({row.text("proj_id") for row in tables["TASK"]} - rows.keys()):
        yield export.Project(key, key, "")


def _task(row: Record) -> export.Task:
    code = row.text("task_code", "task_id")
    start, finish = row.dates(_STARTS, _FINISHES)
    return export.Task(
        id=row.text("task_id"),
        project=row.text("proj_id"),
        code=code,
        name=row.text("task_name") or code,
        start=start,
        finish=finish,
        not_work=row.choice("task_type", _TASK_TYPES, ""),
        place=row.place,
    )


def _resource(row: Record) -> export.Resource:
    code = row.text("rsrc_short_name", "rsrc_id")
    kind = row.choice("rsrc_type", _KINDS, "labour")
    return export.Resource(row.text("rsrc_id"), code, row.text("rsrc_name") or code, kind)


def _assignment(row: Record) -> export.Assignment:
    rates = ["remain_qty_per_hr", "target_qty_per_hr"]
    if row.text("act_end_date"):
        rates.reverse()  # Nothing remains of finished work.
    start, finish = row.dates(_STARTS, _FINISHES)
    return export.Assignment(
        task=row.text("task_id"),
        resource=row.text("rsrc_id") or None,
        units=row.number(rates[0]) or row.number(rates[1]),
        start=start,
        finish=finish,
    )


def _activity_codes(tables: _Tables) -> Iterator[export.Field]:
    codes = {row.text("actv_code_id"): row for row in tables["ACTVCODE"]}
    values: defaultdict[str, dict[str, list[tuple[str, ...]]]] = defaultdict(dict)
    for row in tables["TASKACTV"]:
        if row.refers("actv_code_id", codes, "table ACTVCODE"):
            code = codes[row.text("actv_code_id")]
            by_task = values[code.text("actv_code_type_id")]
            by_task[row.text("task_id")] = [code.texts("short_name", "actv_code_name")]
    for row in tables["ACTVTYPE"]:
        yield export.Field(row.texts("actv_code_type"), values[row.text("actv_code_type_id")])


def _user_fields(tables: _Tables) -> Iterator[export.Field]:
    values: defaultdict[str, dict[str, list[tuple[str, ...]]]] = defaultdict(dict)
    for row in tables["UDFVALUE"]:
        # Bay 3 of a numeric field is stored as 3.00.
        number = re.sub(r"[.,]0*$", "", row.text("udf_number"))
        if value := row.text("udf_text") or number:
            values[row.text("udf_type_id")][row.text("fk_id")] = [(value,)]
    for row in tables["UDFTYPE"]:
        if row.text("table_name").upper() == "TASK":
            names = row.texts("udf_type_label", "udf_type_name")
            yield export.Field(names, values[row.text("udf_type_id")])
