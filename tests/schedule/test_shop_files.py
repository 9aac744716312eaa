"""Reading a job shop from each format."""

import json

import pytest
import xlsxwriter

from dsap_rs import InputError, InputWarning
from dsap_rs.schedule import Shop, read_shop
from sample_shops import two_jobs

NUMBERED = Shop(
    [("J1", "M2", 5), ("J1", "M1", 0), ("J2", "M1", 7), ("J2", "M2", 8)], ["M1", "M2"], name="s"
)
PAIRS = "# a comment\n2 2\n1 5 0 0\n\n0 7 1 8\n"
BLOCKS = "Nb of jobs, Nb of Machines\n2 2 11 12 15 15\nTimes\n5 0\n7 8\nMachines\n2 1\n1 2\n"
TABLE = "job,machine,duration\ngate,saw,2\ngate,weld,4\npost,saw,3\npost,weld,1\n"


def read(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return read_shop(folder / name, on_note=lambda _: None)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("s.txt", PAIRS),
        ("s", f" instance s\n +++\n Someone's 2x2 instance\n{PAIRS} +++\n"),
        ("s.jss", BLOCKS.upper().replace(" ", "\t").replace("\n", "\r\n")),
    ],
)
def test_both_layouts_give_the_same_shop(tmp_path, name, text):
    assert read(tmp_path, name, text) == NUMBERED


def test_a_closed_route_may_have_any_length(tmp_path):
    shop = read(tmp_path, "s.txt", "2 2\n0 1 -1 -1\n1 2 0 3 1 4 -1 -1\n")
    assert [[each.duration for each in job] for job in shop.jobs.values()] == [[1], [2, 3, 4]]


def test_named_jobs_from_json_a_file_a_folder_and_a_workbook(tmp_path):
    header, *rows = (line.split(",") for line in TABLE.splitlines())
    items = [dict(zip(header, (job, on, int(time)), strict=True)) for job, on, time in rows]
    assert read(tmp_path, "two.json", json.dumps({"operations": items})) == two_jobs()
    assert read(tmp_path, "two.csv", TABLE.replace("post,saw", "post, SAW")) == two_jobs()
    (folder := tmp_path / "two").mkdir()
    (folder / "operations.csv").write_text(TABLE.replace("saw", "Saw"))
    (folder / "machines.csv").write_text("Machine\nsaw\nweld\n")
    assert read_shop(folder) == two_jobs()
    with xlsxwriter.Workbook(tmp_path / "two.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["Job", "Work centre", "Time (h)"], *rows]):
            sheet.write_row(number, 0, row)
    assert read_shop(tmp_path / "two.xlsx") == two_jobs()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("s.txt", "", "no line with the numbers of jobs and machines"),
        ("s.txt", "2\n", "line 1: give the numbers of jobs and machines"),
        ("s.txt", "0 2\n", "line 1: there must be a job"),
        ("s.txt", PAIRS.replace(" 1 8", ""), "line 5: job 2 has 2 numbers; give 2 pairs"),
        ("s.txt", PAIRS.replace("1 8", "2 8"), "line 5: job 2 has the unknown machine 2"),
        ("s.txt", PAIRS.replace("8", "-8"), "line 5: each machine and duration of job 2 must"),
        ("s.txt", PAIRS.replace("8", "8" * 12), "line 5: duration must be a whole number"),
        ("s.txt", PAIRS.replace("2 2", "3 2"), "line 5: job 3 of 3 should follow"),
        ("s.txt", PAIRS + "0 1 1 1\n", "line 6: '0 1 1 1' comes after the last of 2 jobs"),
        ("s.txt", BLOCKS.replace("7 8", "7"), "line 5: job 2 has 1 duration; give 2"),
        ("s.txt", BLOCKS.replace("\n1 2", "\n1 0"), "line 8: job 2 has the unknown machine 0"),
        ("s.txt", BLOCKS.partition("\nMachines")[0], "line 5: there is no line 'Machines'"),
        ("s.txt", BLOCKS * 2, "keep one instance in a file"),
        ("s.csv", TABLE.replace("4", "4.5"), "row 3, column C (duration): duration must be"),
        ("s.csv", TABLE.replace("post,saw", ",saw"), "row 4, column A (job): job is missing"),
        ("s.csv", "job,seq,machine,time\na,1,x,1\na,1,y,1", "row 3, column B (step): step 1 of"),
        ("s.json", '{"operations": [{"job": "a", "machine": "x", "duraton": 1}]}', "'duration'?"),
        ("s.json", '{"format": "dsap-project"}', "this is a project, but a shop is expected"),
    ],
)
def test_a_mistake_is_named_by_its_place(tmp_path, name, text, message):
    with pytest.raises(InputError) as caught:
        read(tmp_path, name, text)
    assert message in str(caught.value)


def test_numbered_operations_are_steps_and_near_twins_are_noted(tmp_path):
    (path := tmp_path / "s.csv").write_text("job,operation,machine,time\na,20,M1,2\na,3,M 1.,1\n")
    with pytest.warns(InputWarning, match="took 'M 1.' and 'M1' as two machines"):
        assert [each.step for each in read_shop(path).jobs["a"]] == [3, 20]


def test_the_documented_examples(tmp_path, pytestconfig, capsys):
    page = (pytestconfig.rootpath / "docs" / "shop.md").read_text(encoding="utf-8")
    text, code = (page.split(f"```{kind}\n")[1].split("```")[0] for kind in ("json", "python"))
    assert list(read(tmp_path, "s.json", text).jobs) == ["gate", "post"]
    exec(code, {})
    assert code.endswith(f"# {capsys.readouterr().out}")


def test_an_unknown_machine_is_named_by_its_row(tmp_path):
    (tmp_path / "machines.csv").write_text("name\nsaw\nweld\nsaw\n")
    with pytest.raises(InputError) as caught:
        read(tmp_path, "operations.csv", TABLE.replace("post,weld", "post,wled"))
    duplicate, unknown = caught.value.problems
    assert "row 4, column A (name): duplicate name" in duplicate
    assert "row 5, column B (machine): unknown machine 'wled'; did you mean 'weld'?" in unknown
