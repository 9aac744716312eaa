"""Files of version 1 keep opening whole, and those of a later version are refused by name."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import dsap_rs
from docs.readers_files import write_workbook
from dsap_rs import InputError, schedule
from release.contents import INSTANCE, PLAN, PROBLEMS, SCHEDULES

FOLDER = Path(__file__).with_name("version1")
READERS = {
    "dsap-instance": dsap_rs.read,
    "dsap-plan": dsap_rs.read_plan,
    "dsap-schedule": schedule.read_schedule,
    "dsap-project": schedule.read_project,
    "dsap-machine": schedule.read_machine,
    "dsap-shop": schedule.read_shop,
}
CONTENTS = {
    "instance": INSTANCE,
    "plan": PLAN,
    **PROBLEMS,
    **{f"{name}.schedule": answer for name, (_, answer) in SCHEDULES.items()},
}

pytestmark = pytest.mark.filterwarnings("error::dsap_rs.InputWarning")


def fields(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CONTENTS)
def test_a_json_file_opens_whole(name):
    assert READERS[fields(name)["format"]](FOLDER / f"{name}.json") == CONTENTS[name]


def test_the_workbook_opens_whole():
    assert dsap_rs.read(FOLDER / "instance.xlsx") == INSTANCE


def test_the_plan_is_still_valid():
    assert dsap_rs.check(INSTANCE, PLAN) == 710


@pytest.mark.parametrize("name", SCHEDULES)
def test_a_schedule_is_still_valid_and_takes_a_site(name, tmp_path):
    problem, answer = SCHEDULES[name]
    assert schedule.check(problem, answer) == answer.objective
    (site := tmp_path / "site.csv").write_text("name,kind,x,y\nA,workspace,0,0\nYard,depot,0,1\n")
    placed = dsap_rs.read(FOLDER / f"{name}.schedule.json", site=site)
    assert (placed.activities, placed.resources) == (answer.activities, answer.resources)


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("title", ["unnamed", "Süd"])
def test_a_problem_reads_back_as_it_was_written(name, title, tmp_path):
    problem = replace(PROBLEMS[name], name=title)
    problem.write(tmp_path / "p.json")
    assert READERS[fields(name)["format"]](tmp_path / "p.json") == problem
    with pytest.raises(InputError, match=r"unknown extension '\.txt'"):
        problem.write(tmp_path / "p.txt")


@pytest.mark.parametrize("name", CONTENTS)
def test_a_later_json_file_is_refused_by_name(name, tmp_path):
    later = fields(name) | {"version": 3, "novelty": True}
    (path := tmp_path / "later.json").write_text(json.dumps(later))
    readers = [READERS[later["format"]]]
    if later["format"] == "dsap-schedule":
        readers.append(lambda path: dsap_rs.read(path, site=FOLDER / "instance.json"))
    if later["format"] == "dsap-instance":
        readers.append(lambda path: dsap_rs.read(FOLDER / "shop.schedule.json", site=path))
    for read in readers:
        with pytest.raises(InputError, match=f"{later['format']} version 3.*upgrade") as refusal:
            read(path)
        assert len(refusal.value.problems) == 1


@pytest.mark.parametrize("kind", ["instance", "project", "machine", "shop"])
@pytest.mark.parametrize(
    ("version", "words"), [(3, "version 3, .*upgrade"), ("one", "version must be 1")]
)
def test_later_tables_are_refused_by_name(kind, version, words, tmp_path):
    sheets = {
        name: [["novelty"], [1]] for name in ("locations", "activities", "jobs", "operations")
    }
    settings = [["setting", "value"], ["novelty", 1], ["Version", version]]
    write_workbook(tmp_path / "later.xlsx", settings=settings, **sheets)
    with pytest.raises(InputError, match=f"row 3, column B: .*{words}") as refusal:
        READERS[f"dsap-{kind}"](tmp_path / "later.xlsx", on_note=print)
    assert len(refusal.value.problems) == 1
