import csv
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime

import pytest
from python_calamine import CalamineWorkbook

from dsap_rs import InputError, Report
from dsap_rs.report import spreadsheets
from reported import HOSTILE, hostile, shared_hall, two_floors, without_resources, yard

MOVES = """\
Period,When,Resource,From,To,Distance,Cost,For activity
2,2027-04-06,Crane,Bay,Yard,3,35,
3,2027-04-07,Crane,Yard,Dock,2,25,Repair
3,2027-04-07,Welder#1,Shed,Dock,3,3,Repair
4,2027-04-08,Welder#1,Dock,Shed,3,3,
"""
WORKSPACES = """\
Activity,Workspace,First period,Last period,Starts,Runs through,Resources
Lift,Bay,1,1,2027-04-05,2027-04-05,Crane
Repair,Dock,3,4,2027-04-07,2027-04-08,Welder; Crane
"""
DEPOTS = """\
Depot,Resource,First period,Last period,Arrives,Stays through,Size
Yard,Crane,2,2,2027-04-06,2027-04-06,4
Shed,Welder#1,1,2,2027-04-05,2027-04-06,0.1
Shed,Welder#2,1,4,2027-04-05,2027-04-08,0.1
Shed,Welder#1,4,4,2027-04-08,2027-04-08,0.1
"""


@pytest.fixture
def sheets(tmp_path):
    def written(instance, plan):
        Report(instance, plan).write(tmp_path / "plan.xlsx")
        with CalamineWorkbook.from_path(tmp_path / "plan.xlsx") as book:
            return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}

    return written


def test_csv_files_hold_the_three_lists(tmp_path):
    Report(*yard()).write(tmp_path / "plan.csv")
    assert {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()} == {
        "plan.csv": f"\ufeff{MOVES}",
        "plan.workspaces.csv": f"\ufeff{WORKSPACES}",
        "plan.depots.csv": f"\ufeff{DEPOTS}",
    }


def test_a_workbook_holds_the_same_with_true_numbers_and_dates(sheets):
    book = sheets(*yard())
    for name, expected in {"Moves": MOVES, "Workspaces": WORKSPACES, "Depots": DEPOTS}.items():
        lines = [",".join(str(cell).removesuffix(".0") for cell in row) for row in book[name]]
        assert lines == expected.splitlines()
    assert book["Moves"][1] == [2, date(2027, 4, 6), "Crane", "Bay", "Yard", 3, 35, ""]
    assert book["Summary"][2][:2] == ["Cost", "66"]


def test_version_2_says_who_serves_whom_and_who_is_idle_where(tmp_path):
    Report(*shared_hall()).write(tmp_path / "plan.csv")
    assert {path.name: path.read_text("utf-8-sig").splitlines() for path in tmp_path.iterdir()} == {
        "plan.csv": [
            "Period,Resource,From,To,Distance,Cost,For activity",
            "3,Crane,Hall,Bay,4,4,Test",
        ],
        "plan.workspaces.csv": [
            "Activity,Workspace,First period,Last period,Resources,Units,Own size,Place cost",
            "Lift,Hall,1,2,Crane,Crane,2,0",
            "Weld,Hall,2,3,Jack,Jack#1,1,7",
            "Test,Bay,3,3,Crane,Crane,0,0",
            "Paint,Hall,4,4,Jack,Jack#1,0,0",
        ],
        "plan.depots.csv": [
            "Location,Resource,First period,Last period,Size",
            "Hall,Jack#1,1,1,1",
            "Hall,Jack#2,1,4,1",
            "Hall,Jack#3,1,4,1",
            "Hall,Jack#4,1,4,1",
            "Bay,Crane,4,4,3",
        ],
        "plan.fill.csv": [
            "Name,Kind,Measure,First period,Last period,Amount,Limit",
            *(
                f"Hall,location,size,{at},{at},{size},10"
                for at, size in enumerate([9, 10, 5, 4], 1)
            ),
        ],
        "plan.flows.csv": ["From,To,Amount,Distance,Cost", "Lift,Test,2,4,8"],
    }


def test_a_unit_leaves_after_the_last_period_and_one_never_comes(sheets):
    book = sheets(*two_floors())
    assert book["Moves"][-1] == [5, "after 2027-04-08", "Rotor", "Deck", "Gate", 36, 36, ""]
    assert [(row[1], row[-1]) for row in book["Depots"]] == [
        ("Resource", "Rent"),
        ("Drum", 3),
        ("Rotor", 0.4),
    ]
    assert "Spare" not in str(book)


def test_fill_has_each_limit_of_a_zone_and_a_cranes_blocks(sheets):
    assert [row[:5] + row[7:] for row in sheets(*two_floors())["Fill"][1:]] == [
        ["Slab", "zone", "size", 3, 3, 5, 9],
        ["Slab", "zone", "size", 4, 4, 4, 9],
        ["Slab", "zone", "weight", 3, 3, 42, 42],
        ["Slab", "zone", "weight", 4, 4, 40, 42],
        ["Slab", "zone", "activities", 3, 3, 1, 1],
        ["Crane", "zone", "moves", 3, 4, 1, 2],
        ["Crane", "zone", "moves", 5, 5, 1, 2],
        ["Store", "location", "size", 1, 3, 2, ""],
        ["Deck", "location", "size", 3, 3, 5, ""],
        ["Deck", "location", "size", 4, 4, 4, ""],
    ]


@pytest.mark.parametrize("example", [yard, shared_hall, two_floors, without_resources])
def test_the_costs_in_the_csv_files_add_up_to_the_plans(tmp_path, example):
    instance, plan = example()
    Report(instance, plan).write(tmp_path / "plan.csv")
    rows = [
        row
        for path in tmp_path.iterdir()
        for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())
    ]
    costs = [float(row.get(title, 0)) for row in rows for title in ("Cost", "Place cost", "Rent")]
    assert sum(costs) == pytest.approx(plan.cost)


def test_a_workbook_without_resources_accounts_for_the_whole_cost(sheets):
    book = sheets(*without_resources())
    assert len(book["Moves"]) == len(book["Depots"]) == 1
    assert [row[-1] for row in book["Workspaces"][1:]] == [5, 0, 0]
    assert book["Flows"][1:] == [["Cut", "Bend", 9, 0, 0], ["Bend", "Pack", 0.1, 3, 0.3]]
    assert book["Summary"][2] == ["Cost", "5.3", "places 5 + flows 0.3"]


def test_unlabelled_periods_have_no_date_columns(sheets):
    book = sheets(*yard(labels=None))
    assert book["Depots"][:2] == [
        ["Depot", "Resource", "First period", "Last period", "Size"],
        ["Yard", "Crane", 2, 2, 4],
    ]
    assert all(len(set(map(len, rows))) == 1 and "" not in rows[0] for rows in book.values())


@pytest.mark.parametrize(
    ("label", "cell"),
    [
        ("2027-04-06 14:30", datetime(2027, 4, 6, 14, 30)),
        ("2027-02-30", "2027-02-30"),
        ("1850-01-01", "1850-01-01"),
        ("20270406", "20270406"),
        ("Night shift", "Night shift"),
    ],
)
def test_only_sure_dates_become_dates(sheets, label, cell):
    labels = ["2027-04-05", label, "2027-04-07", "2027-04-08"]
    assert sheets(*yard(labels))["Moves"][1][1] == cell


def test_names_stay_text_in_a_workbook(sheets, tmp_path):
    rows = sheets(*hostile())["Workspaces"][1:]
    assert rows == [[name, name, at, at, name, name, name] for at, name in enumerate(HOSTILE, 1)]
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        assert not any(re.search(rb"<f[ >]", archive.read(part)) for part in archive.namelist())


def test_no_csv_field_starts_a_formula(tmp_path):
    Report(*hostile()).write(tmp_path / "plan.csv")
    for path in tmp_path.iterdir():
        with path.open(encoding="utf-8-sig", newline="") as file:
            fields = {field for row in csv.reader(file) for field in row}
        assert not any(field.startswith(tuple("=+-@")) for field in fields)
        assert {field.removeprefix("'") for field in fields} >= set(HOSTILE)


def test_what_a_sheet_cannot_hold_is_refused_and_the_old_file_kept(tmp_path, monkeypatch):
    instance, plan = yard()
    path = tmp_path / "plan.xlsx"
    path.write_text("old")
    with pytest.raises(InputError, match=r"plan\.xlsx: Summary, row 2: a cell holds 32,767"):
        Report(replace(instance, name="x" * 40_000), plan).write(path)
    monkeypatch.setattr(spreadsheets, "_MOST_ROWS", 3)
    with pytest.raises(InputError, match=r"Moves needs 4 rows.*\.csv"):
        Report(instance, plan).write(path)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]
