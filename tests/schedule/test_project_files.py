"""Reading a project from each format."""

import json

import pytest
import xlsxwriter

from dsap_rs import InputError, InputWarning
from dsap_rs.schedule import Pool, Project, Task, read_project
from sample_projects import shed, two_lifts

NUMBERED = Project(
    [
        Task("1", 0),
        Task("2", 4, ["1"], {"R1": 2}),
        Task("3", 5, ["1"], {"R1": 1, "R2": 3}),
        Task("4", 0, ["2", "3"]),
    ],
    [Pool("R1", 2), Pool("R2", 6)],
    name="p",
)
PATTERSON = "4 2\n\n2 6\n0 0 0 2 2\n 3\n4 2 0 1 4\n5 1 3 1 4\n0 0 0 0\n"
PSPLIB = """\
*****
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
*****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
*****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
-----
  1      1     0       0    0
  2      1     4       2    0
  3      1     5       1    3
  4      1     0       0    0
*****
RESOURCEAVAILABILITIES:
  R 1  R 2
    2    6
*****
"""
SHED = {
    "activities": [
        ["Task", "Duration (days)", "After", "Resources"],
        ["dig", 2, "-", "Crane"],
        ["pour", 3, "DIG", "crane; 2 x pump"],
        ["fence", 2, "", "crane"],
        ["open", 0, "pour, fence", ""],
    ],
    "resources": [["name", "capacity", "cost"], ["crane", 1, 10], ["pump", 2, "up to 3: 5; 4: 9"]],
    "settings": [["setting", "value"], ["name", "shed"], ["Deadline", 6]],
}


@pytest.fixture
def read(tmp_path):
    """Write some files, and read the only one or else their folder."""

    def read_(files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return read_project(tmp_path / name if len(files) == 1 else tmp_path)

    return read_


@pytest.mark.parametrize(("name", "text"), [("p.rcp", PATTERSON), ("p.SM", PSPLIB)])
def test_benchmark_files(read, name, text):
    assert read({name: text}) == NUMBERED
    assert (
        read({name: "\ufeff" + text.lower().replace(" ", "\t").replace("\n", "\r\n")}) == NUMBERED
    )


@pytest.mark.parametrize(("name", "text"), [("p.rcp", PATTERSON), ("p.sm", PSPLIB)])
def test_no_file_that_is_cut_short_is_read(read, name, text):
    for length in range(0, len(text.rstrip("*\n")), 3):
        with pytest.raises(InputError):
            read({name: text[:length]})


def test_json(read):
    document = {
        "format": "dsap-project",
        "deadline": 4,
        "lateness_penalty": 3,
        "scenarios": {"dry": 0.25, "wet": 0.75},
        "resources": [{"name": "crane", "cost": 10}],
        "activities": [
            {"name": "a", "duration": {"dry": 2, "wet": 3}, "needs": ["crane"]},
            {"Name": "b", "duration": {"wet": 3, "dry": 2}, "needs": {"crane": 1}},
        ],
    }
    assert read({"lifts.json": json.dumps(document)}) == two_lifts(name="lifts")


def test_a_workbook_and_csv_files_are_read_alike(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        for name, rows in SHED.items():
            sheet = book.add_worksheet(name.title())
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    files = {f"{n}.csv": "\n".join("\t".join(map(str, r)) for r in t) for n, t in SHED.items()}
    assert read_project(tmp_path / "book.xlsx") == read(files) == shed(deadline=6)


def test_scenarios_in_tables(read):
    files = {
        "activities.csv": "name,duration,duration dry,duration wet,needs\n"
        "a,2,,3,crane\nb,,2,3,crane",
        "scenarios.csv": "scenario;probability\ndry;0,25\nwet;75%",
        "resources.csv": "name,cost\ncrane,$10",
        "settings.csv": "setting,value\ndeadline,4\nlateness penalty,3\nname,x\nobjective,Regret",
    }
    assert read(files) == two_lifts(name="x")


def test_a_lone_table_names_its_resources_and_what_is_left_out(read):
    with pytest.warns(InputWarning, match="left out the column 'owner'") as caught:
        project = read({"work.csv": "name,duration,needs,owner\na,1,Van,me\nb,2,2 x van; Saw,"})
    assert caught[0].filename == __file__
    assert project.resources == (Pool("Van"), Pool("Saw"))
    assert project.activities[1].needs == {"Van": 2, "Saw": 1}


HEADER = "name,duration,predecessors,needs\n"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"p.rcp": PATTERSON + "7"}, "line 9: '7' comes after the last of 4 jobs"),
        ({"p.rcp": PATTERSON.replace("4 2 0", "4.5 2 0")}, "line 6: the duration of job 2 must"),
        ({"p.rcp": PATTERSON.replace("0 1 4", "0 1 5")}, "line 6: job 2 has the successor 5"),
        ({"p.rcp": PATTERSON.replace("0 1 4", "0 1 1")}, "line 4: .* '1' -> '2' -> '1'"),
        ({"p.rcp": "999999999999 999999999999"}, "the most is 20,000"),
        ({"p.sm": PSPLIB.replace("0   N", "2   N")}, "nonrenewable resources are not supported"),
        ({"p.sm": PSPLIB.replace("2        1", "2        3")}, "line 11: job 2 must have one mode"),
        ({"p.sm": PSPLIB.replace("2   3", "2   3  4")}, "line 10: job 2 should begin here"),
        ({"p.json": '{"format": "dsap-schedule"}'}, "this is a schedule, but a project"),
        ({"p.json": '{"activities": [{"name": "a", "duraton": 1}]}'}, "mean 'duration'"),
        ({"p.json": '{"activities": [{"needs": {"x": 1, "x": 2}}]}'}, "needs: duplicate key 'x'"),
        ({"p.txt": ""}, "a project is read from a .json, .sm, .rcp"),
        ({"p.csv": HEADER + "a,1.5"}, r"row 2, column B \(duration\): duration must be a whole"),
        ({"p.csv": HEADER + "a,1\na,2"}, "row 3, .* also that of p.csv, row 2"),
        ({"p.csv": HEADER + "a,1,b"}, r"column C \(predecessors\): unknown activity 'b'"),
        ({"p.csv": HEADER + "a,4,,Van (from 1 to 2)"}, "limits a need in time"),
        ({"activities.csv": HEADER + "a,1", "scenarios.csv": "name\nwet"}, "lacks 'duration wet'"),
        ({"activities.csv": HEADER + "a,1", "resources.csv": "name,cost\nx,1:2:3"}, "is no cost"),
    ],
)
def test_a_fault_is_named_with_its_place(read, files, message):
    with pytest.raises(InputError, match=message):
        read(files)


def test_an_unreadable_cell_is_told_once(read):
    with pytest.raises(InputError) as caught:
        read({"p.csv": HEADER + "a,soon\nb,1,a"})
    assert len(caught.value.problems) == 1
