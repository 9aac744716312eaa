"""Reading and writing a machine."""

import json
import re

import pytest

from dsap_rs import InputError
from dsap_rs.schedule import Job, Machine, read_machine

MACHINE = Machine(
    [Job("a", 2, 5, due_from=4, earliness_cost=0.5, tardiness_cost=3), Job("b", 3, -1)],
    [[0, 7], [1, 0]],
    name="m",
)
DAT = "2\r\na\t2\t4\t5\t0.5\t3\r\nb 3 -1 -1 1 1\r\n\r\n0 7\r\n1 0\r\n"
JOBS = "Job,Duration,Due from,Due by,Earliness cost,Tardiness cost\na,2,4,5,0.5,3\nb,3,,-1,,\n"
SETUPS = "from,B,A\nb,,1\na,7,-\n"


def folder(tmp_path, jobs=JOBS, setups=SETUPS):
    (path := tmp_path / "m").mkdir()
    (path / "jobs.csv").write_text(jobs)
    (path / "setups.csv").write_text(setups)
    return path


def test_every_format_gives_the_same_machine(tmp_path):
    (tmp_path / "m.txt").write_text(DAT, newline="")
    MACHINE.write(tmp_path / "m.json")
    MACHINE.write(tmp_path / "m.dat")
    for path in (folder(tmp_path), "m.txt", "m.json", "m.dat"):
        assert read_machine(tmp_path / path) == MACHINE


def test_a_name_that_the_benchmark_format_would_split_is_refused(tmp_path):
    with pytest.raises(InputError, match="the space in 'a b'"):
        Machine([Job("a b", 1, 1)]).write(tmp_path / "m.dat")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0 7\r\n1 0", "0\r\n7 1 0", "line 5: this row has a length of 1; give a setup for each"),
        ("1 0", "x 0", "line 6: the setup in column 1 must be a whole number from 0"),
        ("0 7", "0 -7", "line 5: the setup in column 2 must be"),
        ("\t4\t5", "\t6\t5", "line 2: due_by is 5, so the window ends before it starts at 6"),
        ("b 3", "b 0", "line 3: duration must be a whole number from 1"),
        ("b 3", "a 3", "line 3: duplicate name, also that of line 2"),
        ("b 3", "b", "line 3: each of the 2 jobs has six values"),
        ("1 0\r\n", "", "line 5: the file ends after 2 jobs and 1 rows of setups"),
        ("1 0\r\n", "1 0\r\n5", "line 7: this comes after the last of 2 rows"),
        ("2\r\n", "2 2\r\n", "line 1: this must be the number of jobs alone"),
        (DAT, "", "the file is empty"),
    ],
)
def test_a_fault_in_a_benchmark_file_is_named_by_line(tmp_path, old, new, message):
    (tmp_path / "m.dat").write_text(DAT.replace(old, new), newline="")
    with pytest.raises(InputError, match=re.escape(message)):
        read_machine(tmp_path / "m.dat")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2,4,5", "2,6,5", "row 2, column D (due_by): due_by is 5, so the window ends before"),
        (",-1,", ",soon,", "row 3, column D (due_by): 'soon'"),
        ("b,3", "a,3", "row 3, column A (name): duplicate name"),
        ("b,,1", "b,", "row 2, column C: the setup from 'b' to 'a' is missing"),
        ("a,7", "a,7.5", "row 3, column B: a setup must be a whole number"),
        ("b,,1", "c,,1", "has no row for 'b'; add one each, or correct 'c'"),
    ],
)
def test_a_fault_in_a_table_is_named_by_row_and_only_once(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        read_machine(folder(tmp_path, JOBS.replace(old, new), SETUPS.replace(old, new)))
    assert len(caught.value.problems) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"setups": [[0, 1], [1]]}, "setups[1] ('b'): this row has a length of 1"),
        ({"setups": [[0, 1]]}, "a row for each of the 2 jobs, not 1"),
        ({"setups": [[0, True], 5]}, "setups[1] ('b'): 5 is no row"),
        ({"setups": 3}, "setups must be a list"),
        ({"jobs": []}, "jobs is empty"),
        ({"jobs": [3, {"name": "a", "due": 1}]}, "jobs[1] ('a'): unknown field 'due'"),
        ({"jobs": [{"name": "a", "duration": 9, "due_by": 10**9}], "setups": None}, "times end at"),
    ],
)
def test_a_fault_in_json_is_named_by_position(tmp_path, change, message):
    MACHINE.write(path := tmp_path / "m.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=re.escape(message)):
        read_machine(path)
