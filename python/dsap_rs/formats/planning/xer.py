"""Understands the tables of a Primavera P6 .xer file."""

import re
from collections import defaultdict
from collections.abc import Iterator

from dsap_rs.errors import InputError
from dsap_rs.formats.planning.export import (
    Asset,
    Assignment,
    Export,
    Field,
    NotWork,
    Project,
    Task,
)
from dsap_rs.formats.planning.record import Record, by_id
from dsap_rs.formats.planning.xer_tables import read_tables

_Tables = dict[str, list[Record]]

REQUIRED_COLUMNS = {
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
    "TT_Task": None,
    "TT_Rsrc": None,
    "TT_Mile": NotWork.MILESTONE,
    "TT_FinMile": NotWork.MILESTONE,
    "TT_LOE": NotWork.LEVEL_OF_EFFORT,
    "TT_WBS": NotWork.SUMMARY,
}
_KINDS = {"RT_Equip": "equipment", "RT_Labor": "labour", "RT_Mat": "material"}
# Actual dates win over remaining ones, then come planned and early ones.
_STARTS = ("act_start_date", "restart_date", "target_start_date", "early_start_date")
_FINISHES = ("act_end_date", "reend_date", "target_end_date", "early_end_date")


def parse(text: str) -> Export:
    """Every project in the file. Raises InputError with every problem found."""
    problems: list[str] = []
    tables = read_tables(text, REQUIRED_COLUMNS, problems)
    tasks = {key: _task(row) for key, row in by_id(tables["TASK"], "task_id").items()}
    assets = {key: _asset(row) for key, row in by_id(tables["RSRC"], "rsrc_id").items()}
    assignments = []
    for row in tables["TASKRSRC"]:
        row.refers("task_id", tasks, "table TASK")
        if row.text("rsrc_id"):
            row.refers("rsrc_id", assets, "table RSRC")
        assignments.append(_assignment(row))
    fields = [*_activity_codes(tables), *_user_fields(tables)]
    if problems:
        raise InputError(*problems)
    return Export(list(_projects(tables)), list(tasks.values()), assets, assignments, fields)


def _projects(tables: _Tables) -> Iterator[Project]:
    rows = {row.text("proj_id"): row for row in tables["PROJECT"]}
    # A project's full name is that of the top of its work breakdown.
    names = {
        row.text("proj_id"): row.text("wbs_name")
        for row in tables["PROJWBS"]
        if row.text("proj_node_flag").upper() == "Y"
    }
    for key, row in rows.items():
        current = row.text("export_flag").upper() != "N" and row.text("orig_proj_id") not in rows
        yield Project(key, row.text("proj_short_name") or key, names.get(key, ""), current)
    for key in sorted({row.text("proj_id") for row in tables["TASK"]} - rows.keys()):
        yield Project(key, key, "")


def _task(row: Record) -> Task:
    code = row.text("task_code", "task_id")
    start, finish = row.dates(_STARTS, _FINISHES)
    return Task(
        id=row.text("task_id"),
        project=row.text("proj_id"),
        code=code,
        name=row.text("task_name") or code,
        start=start,
        finish=finish,
        not_work=row.choice("task_type", _TASK_TYPES, None),
        place=row.place,
    )


def _asset(row: Record) -> Asset:
    code = row.text("rsrc_short_name", "rsrc_id")
    kind = row.choice("rsrc_type", _KINDS, "labour")
    return Asset(row.text("rsrc_id"), code, row.text("rsrc_name") or code, kind)


def _assignment(row: Record) -> Assignment:
    rates = ["remain_qty_per_hr", "target_qty_per_hr"]
    if row.text("act_end_date"):
        rates.reverse()  # Nothing remains of finished work.
    start, finish = row.dates(_STARTS, _FINISHES)
    return Assignment(
        task=row.text("task_id"),
        asset=row.text("rsrc_id") or None,
        units=row.number(rates[0]) or row.number(rates[1]),
        start=start,
        finish=finish,
    )


def _activity_codes(tables: _Tables) -> Iterator[Field]:
    codes = {row.text("actv_code_id"): row for row in tables["ACTVCODE"]}
    values: defaultdict[str, dict[str, list[tuple[str, ...]]]] = defaultdict(dict)
    for row in tables["TASKACTV"]:
        if row.refers("actv_code_id", codes, "table ACTVCODE"):
            code = codes[row.text("actv_code_id")]
            by_task = values[code.text("actv_code_type_id")]
            by_task[row.text("task_id")] = [code.texts("short_name", "actv_code_name")]
    for row in tables["ACTVTYPE"]:
        yield Field(row.texts("actv_code_type"), values[row.text("actv_code_type_id")])


def _user_fields(tables: _Tables) -> Iterator[Field]:
    values: defaultdict[str, dict[str, list[tuple[str, ...]]]] = defaultdict(dict)
    for row in tables["UDFVALUE"]:
        # Bay 3 of a numeric field is stored as 3.00.
        number = re.sub(r"[.,]0*$", "", row.text("udf_number"))
        if value := row.text("udf_text") or number:
            values[row.text("udf_type_id")][row.text("fk_id")] = [(value,)]
    for row in tables["UDFTYPE"]:
        if row.text("table_name").upper() == "TASK":
            names = row.texts("udf_type_label", "udf_type_name")
            yield Field(names, values[row.text("udf_type_id")])
