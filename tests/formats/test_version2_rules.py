"""A format either keeps a rule of version 2, or refuses it by name."""

from dataclasses import replace

import pytest

from dsap_rs import Activity, Flow, InputError, Instance, Location, check, read, write
from fuzzing import samples
from planning_files import p6, p6_task, p6_use

BAY, YARD = Location("Bay", "workspace", 0, 0), Location("Yard", "depot", 0, 3)
LIFT, WELD = Activity("Lift", 1, 1, ["Crane"]), Activity("Weld", 2, 2, ["Crane"])
PLAIN = Instance([BAY, YARD], ["Crane"], [LIFT, WELD])
RULES = {
    "both": {"locations": [replace(BAY, kind="both"), YARD]},
    "capacity": {"locations": [replace(BAY, capacity=4), YARD]},
    "max_activities": {"locations": [replace(BAY, max_activities=None), YARD]},
    "size": {"activities": [replace(LIFT, size=2), WELD]},
    "place_costs": {"activities": [replace(LIFT, place_costs={"Bay": 5}), WELD]},
    "wait_in_place": {"wait_in_place": True},
    "flows": {"flows": [Flow("Lift", "Weld", 1)]},
}


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_that_would_be_lost_is_refused(tmp_path, rule):
    with pytest.raises(InputError, match=rf"cannot hold .*\b{rule}\b.*; write a \.json file"):
        write(replace(PLAIN, **RULES[rule]), tmp_path / "classic")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("rule", RULES)
def test_a_workbook_keeps_each_rule(tmp_path, rule):
    instance = replace(PLAIN, **RULES[rule])
    write(instance, tmp_path / "book.xlsx")
    assert read(tmp_path / "book.xlsx") == instance != PLAIN


def test_a_planning_file_may_put_work_in_a_location_of_both_kinds(tmp_path):
    (tmp_path / "site.csv").write_text(
        "name,kind,x,y,capacity\nBay,workspace,0,0,4\nHall,Both,5,0,\n"
    )
    (tmp_path / "p.xer").write_text(
        p6(
            [p6_task(1, "Strip")],
            [p6_use(1)],
            UDFTYPE=[{"udf_type_id": 3, "table_name": "TASK", "udf_type_label": "Zone"}],
            UDFVALUE=[{"udf_type_id": 3, "fk_id": 1, "udf_text": "hall"}],
        )
    )
    options = {"site": tmp_path / "site.csv", "workspace_field": "Zone", "on_note": len}
    instance = read(tmp_path / "p.xer", **options)
    assert [(at.kind, at.capacity) for at in instance.locations] == [
        ("workspace", 4),
        ("both", None),
    ]
    assert instance.activities[0].workspaces == ("Hall",)


def test_a_fault_is_still_data_once_the_file_is_named(tmp_path):
    path = tmp_path / "i.json"
    write(PLAIN, path)
    path.write_text(path.read_text().replace('"start": 2', '"start": "soon"'))
    with pytest.raises(InputError) as caught:
        read(path)
    [fault] = caught.value.faults
    assert fault.path == ("activities", 1, "start")
    assert fault.place == f"{path}: activities[1] ('Weld')"


def test_the_fuzzers_plan_is_sound_before_it_is_spoilt():
    assert check(samples.HALL, samples.HALL_PLAN) == 62.75
