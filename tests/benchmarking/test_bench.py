import csv
import json
import shutil
from concurrent.futures import Executor, Future
from dataclasses import replace
from pathlib import Path

import pytest

import dsap_rs
from cli.support import INSTANCES, PUBLISHED
from dsap_rs import Activity, InputError, InputWarning, Instance, Location
from dsap_rs.benchmarking import plots
from dsap_rs.benchmarking.journal import open_journal

P01 = PUBLISHED / "mckendall-p01"
S30 = INSTANCES / "suite" / "s30.json"
JOURNAL = Path("out/runs.jsonl")


class Inline(Executor):
    """Counts its tasks, and fails those whose numbers are given."""

    def __init__(self, failing=()):
        self.count, self.failing = 0, failing

    def submit(self, work):
        future = Future()
        self.count += 1
        if self.count in self.failing:
            future.set_exception(MemoryError("full"))
        else:
            future.set_result(work())
        return future


@pytest.fixture(autouse=True)
def _scratch_folder_and_no_plots(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plots, "render", lambda _: {})


def bench(instances=P01, methods="gfl", **options):
    defaults = {"output": "out", "seeds": 2, "iterations": 1, "executor": Inline()}
    return dsap_rs.bench(instances, methods, **defaults | options)


def test_each_row_is_what_the_solver_gives():
    reference = INSTANCES / "suite" / "reference.csv"
    rows = bench(S30, ["gfl:alpha=0", "gfl: tabu_patience=0, alpha=1"], reference=reference)
    instance = dsap_rs.read(S30)
    expected = [
        dsap_rs.Solver(instance, "gfl", seed=seed, threads=1, parameters=given)
        .run(iterations=1)
        .cost
        for given in ({"alpha": 0}, {"alpha": 1, "tabu_patience": 0})
        for seed in range(2)
    ]
    assert len(set(expected)) > 1
    assert [row["cost"] for row in rows] == expected
    assert rows[-1]["method"] == "gfl:alpha=1,tabu_patience=0"
    with Path("out/runs.csv").open() as file:
        assert [float(row["cost"]) for row in csv.DictReader(file)] == expected
    assert dsap_rs.check(instance, dsap_rs.read_plan("out/plans/s30.plan.json")) == min(expected)


def test_invalid_classic_folders_are_passed_over():
    for name in ("P10", "P2", "P68"):
        shutil.copytree(P01, f"all/{name}")
    needs = Path("all/P68/RES.cpp")
    needs.write_text("1\n" * len(needs.read_text().strip().splitlines()))
    Path("all/reference.csv").write_text("name,best\nP2,16\n")
    for _ in range(2):  # The second time, the results are among the instances.
        with pytest.warns(InputWarning, match="passed over .*P68.*R1") as caught:
            rows = bench("all", seeds=1, output="all/out", reference="all/reference.csv")
        assert "\n" not in str(caught[0].message)
        assert [row["instance"] for row in rows] == ["P2", "P10"]
    assert "P68" in Path("all/out/tables.md").read_text().partition("## Passed over")[2]


def test_instances_of_one_name_are_told_apart():
    rows = bench([P01, P01.with_suffix(".json"), P01], seeds=1)
    assert [row["instance"] for row in rows] == ["published/mckendall-p01", "mckendall-p01.json"]


def test_resuming_does_only_what_is_missing():
    first = bench()
    assert bench(seeds=3, executor=(executor := Inline()))[:2] == first
    assert executor.count == 1
    assert bench(seeds=1, executor=executor) == first[:1]
    assert executor.count == 1
    assert len(JOURNAL.read_text().splitlines()) == 3


@pytest.mark.parametrize(("cut", "redone"), [(1, 0), (2, 1), (200, 1)])
def test_a_line_that_was_cut_short(cut, redone):
    bench()
    JOURNAL.write_bytes(JOURNAL.read_bytes()[:-cut])
    bench(seeds=3, executor=(executor := Inline()))
    assert executor.count == 1 + redone
    assert [json.loads(line)["seed"] for line in JOURNAL.read_text().splitlines()] == [0, 1, 2]


@pytest.mark.parametrize(
    ("old", "new", "options", "cause"),
    [
        ("", "", {"iterations": 2}, "iterations 1, not 2"),
        ("", "", {"time_limit": 5}, "time limit none, not 5"),
        ("", "", {"threads": 2}, "threads 1, not 2"),
        ('"version":"', '"version":"0.', {}, "had version 0."),
        ('"alpha":', '"alpha":1,"former":', {}, "other parameters for gfl"),
        ('"seed":0', '"seed":"x"', {}, "line 1 is not a run"),
        ('{"instance"', "?", {}, "line 1 is not a run"),
    ],
)
def test_other_settings_and_damage_are_refused(old, new, options, cause):
    bench(seeds=1)
    JOURNAL.write_text(text := JOURNAL.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        bench(**options)
    assert JOURNAL.read_text() == text


def test_an_edited_instance_is_refused():
    bench(instance := dsap_rs.read(P01))
    with pytest.raises(InputError, match="another instance by the name"):
        bench(replace(instance, idle_moves=True))


def test_a_folder_in_use_or_with_other_files_is_refused():
    with open_journal(Path("out")), pytest.raises(InputError, match="another benchmark"):
        bench()
    with pytest.raises(InputError, match="holds other files"):
        bench(output=".")


def test_a_lost_run_is_reported_and_tried_again():
    with pytest.raises(dsap_rs.DsapError, match=r"1 of the runs(?s:.*)seed 1: MemoryError: full"):
        bench(seeds=3, executor=Inline(failing=[2]))
    assert "Only 2 of 3" in Path("out/tables.md").read_text()
    assert len(bench(seeds=3, executor=(executor := Inline()))) == 3
    assert executor.count == 1


def test_an_instance_without_a_plan_is_a_row_and_its_name_stays_text():
    jobs = [Activity(name, 1, 1, []) for name in "AB"]
    (row,) = bench(Instance([Location("W", "workspace", 0, 0)], [], jobs, name="=1+1"), seeds=1)
    assert (row["status"], row["cost"], row["hit"]) == ("infeasible", None, 0)
    assert "\n'=1+1,gfl,0,infeasible," in Path("out/runs.csv").read_text(encoding="utf-8-sig")


def test_a_name_cannot_lead_a_plan_out_of_its_folder():
    instance = dsap_rs.read(P01)
    bench([replace(instance, name=name) for name in ("../up", "long" * 99)], seeds=1)
    assert len(list(Path("out/plans").iterdir())) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"methods": "gfk"}, "did you mean 'gfl'"),
        ({"methods": "gfl:alpha"}, "NAME=VALUE"),
        ({"methods": "gfl:alpha=2"}, "alpha is '2'"),
        ({"methods": "gfl:alpha=0,alpha=1"}, "twice"),
        ({"methods": "gfl,auto"}, "not one method"),
        ({"methods": []}, "no method"),
        ({"instances": []}, "no instance"),
        ({"instances": 7}, "7 is no instance"),
        ({"instances": [P01, "absent"]}, "absent: no such file"),
        ({"seeds": 0}, "seeds is 0"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"output": ""}, "give a path"),
        ({"executor": "tcp"}, "Executor"),
        ({"jobs": 2}, "only one"),
        ({"reference": INSTANCES / "sites" / "reference.csv"}, "none of the instances"),
    ],
)
def test_bad_arguments_write_nothing(options, cause):
    with pytest.raises(InputError, match=cause):
        bench(**options)
    assert not list(Path().iterdir())
