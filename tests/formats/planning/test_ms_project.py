import re

import pytest

from planning_files import ms_project, ms_task, ms_use, needs, spans

LIFT = ms_project([ms_task(1, "Grúa"), ms_task(2, "Set", 3, 4)], [ms_use(1, 1, 1.5), ms_use(2)])

RESAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "utf-16 that claims utf-8": lambda text: text.encode("utf-16"),
    "utf-8 that claims utf-16": lambda text: text.replace("UTF-8", "UTF-16"),
    "declared code page": lambda text: text.replace("UTF-8", "IBM437").encode("cp437"),
    "code page that claims utf-8": lambda text: text.encode("cp1252"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\r\n\r\n"),
    "stray spaces": lambda text: re.sub(r">(.+)</", r"> \1 </", text),
    "decimal commas": lambda text: text.replace("1.5", "1,5"),
    "letter case": lambda text: re.sub(r"</?\w+", lambda tag: tag[0].upper(), text),
    "a prefix": lambda text: re.sub(r"<(/?)(?=\w)", r"<\1p:", text).replace("xmlns", "xmlns:p"),
    "a plain doctype": lambda text: text.replace("<Project", "<!DOCTYPE Project><Project"),
    "zones": lambda text: text.replace(":00:00", ":00:00.000+02:00"),
}


@pytest.mark.parametrize("way", RESAVED)
def test_a_resaved_file_reads_the_same(read, way):
    instance = read(RESAVED[way](LIFT), "xml")
    assert needs(instance) == {"Grúa": [("Crane", 2, 1, 1)], "Set": [("Crane", 1, 2, 2)]}
    assert instance.period_labels == ("2027-03-01 08:00", "2027-03-03 08:00")


def test_only_work_is_read(read):
    tasks = [
        ms_task(0, "Project"),
        ms_task(1, "Lift", Active=1, Summary=0),
        ms_task(2, "Phase", Summary=1),
        ms_task(3, "Gate", Milestone="true"),
        ms_task(4, "Dropped", Active=0),
        ms_task(5, "Elsewhere", ExternalTask=1),
        {"UID": 6, "IsNull": 1},
        ms_task(7, "Meeting"),
    ]
    instance = read(ms_project(tasks, [*map(ms_use, range(6)), ms_use(7, -65535)]))
    assert list(spans(instance)) == ["Lift"]
    assert "read 8 tasks, 4 resources and 6 assignments" in read.notes
    assert (
        "left out 1 blank row, 1 external task, 1 inactive task, 1 milestone, 2 summary tasks, "
        "1 task without equipment"
    ) in read.notes


def test_hour_24_is_the_next_midnight(read):
    tasks = [
        ms_task(1, "Day", Finish="2027-03-01T24:00:00"),
        ms_task(2, "Late", Start="2027-03-01T23:00:00"),
        ms_task(3, "Night", Start="2027-03-02T00:00:00"),
    ]
    instance = read(ms_project(tasks, [*map(ms_use, (1, 2, 3))]))
    assert spans(instance) == {"Day": (1, 2), "Late": (2, 3), "Night": (3, 3)}


def test_actual_dates_win_and_baselines_do_not_count(read):
    task = ms_task(1, "Lift", ActualStart="2027-03-02T09:00:00", ActualFinish="NA")
    task["Baseline"] = {"Start": "2026-01-01T08:00:00"}
    assert read(ms_project([task], [ms_use(1)])).period_labels == ("2027-03-02 09:00",)


def test_the_group_tells_equipment_from_labour(read):
    groups = ["Heavy EQUIPMENT", "Plant", "Maquinaria", "Equipment operators", "Planters", ""]
    resources = [{"UID": n, "Name": f"R{n}", "Group": g} for n, g in enumerate(groups, 1)]
    text = ms_project([ms_task(1, "Lift")], [ms_use(1, n) for n in range(1, 7)], resources)
    assert [each.name for each in read(text).resources] == ["R1", "R2", "R3"]
    assert "in the Group 'Heavy EQUIPMENT', 'Maquinaria' and 'Plant'" in read.notes
    assert [each.name for each in read(text, resources="labour").resources] == ["R4", "R5", "R6"]


def test_without_equipment_both_remedies_are_named(read):
    [problem] = read.problems(ms_project([ms_task(1, "Weld")], [ms_use(1, 2)]))
    assert "Group" in problem
    assert problem.endswith("--resources labour")


def test_costs_never_take_up_space(read):
    text = ms_project([ms_task(1, "Build")], [ms_use(1, 3, 250), ms_use(1, 4)])
    assert needs(read(text, resources="material")) == {"Build": [("Steel", 1, 1, 1)]}
    assert "1 cost assignment" in read.notes


def test_custom_fields_and_outline_codes_name_workspaces(read):
    tasks = [
        ms_task(1, "A", ExtendedAttribute={"FieldID": 11, "Value": "bay 2; Bay 1"}),
        ms_task(2, "B", ExtendedAttribute={"FieldID": 11, "Value": 7, "ValueGUID": "ab"}),
        ms_task(3, "C", OutlineCode={"FieldID": 12, "ValueID": 7}),
    ]
    fields = [
        {"FieldID": 11, "FieldName": "Text1", "Alias": "Area"},
        {"FieldID": 12, "FieldName": "Outline Code1"},
    ]
    text = ms_project(
        tasks,
        [*map(ms_use, (1, 2, 3))],
        ExtendedAttributes={"ExtendedAttribute": fields},
        OutlineCodes={
            "OutlineCode": {
                "Values": {"Value": {"ValueID": 7, "FieldGUID": "AB", "Value": "Bay 2"}}
            }
        },
    )
    for field, expected in {
        "area": [("Bay 2", "Bay 1"), ("Bay 2",), None],
        "Text1": [("Bay 2", "Bay 1"), ("Bay 2",), None],
        "Outline Code1": [None, None, ("Bay 2",)],
    }.items():
        activities = read(text, workspace_field=field).activities
        assert [each.workspaces for each in activities] == expected


def test_every_bad_value_is_reported_with_its_place(read):
    tasks = [ms_task(1, "A", Finish="2027-02-30T08:00:00", Active="maybe")]
    problems = read.problems(ms_project(tasks, [ms_use(1, 1, "lots"), ms_use(1, 9)]))
    assert [problem.split(";")[0] for problem in problems] == [
        "<Task> at line 4, <Finish>: '2027-02-30T08:00:00' is not a date",
        "<Task> at line 4, <Active>: 'maybe' is unknown",
        "<Assignment> at line 41, <Units>: 'lots' is not a number",
        "<Assignment> at line 46, <ResourceUID>: '9' is not in <Resources>",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not valid XML"),
        (LIFT[:200], "not valid XML"),
        ("\n\n<Project>\n<Name>A & B</Name>", "line 4, column"),
        ("<html/>", "no <Tasks>"),
        ("<APIBusinessObjects/>", "P6's own XML"),
        ('<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]><a>&d;</a>', "DOCTYPE"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "site.json">]><a>&b;</a>', "DOCTYPE"),
        ('<!DOCTYPE a SYSTEM "absent.dtd"><a>&b;</a>', "&b; is not defined"),
        pytest.param("<a>" * 100_000, "nest over 64 deep", id="deep"),
    ],
)
def test_a_damaged_or_hostile_file_is_refused(read, text, cause):
    [problem] = read.problems(text, "xml")
    assert cause in problem
