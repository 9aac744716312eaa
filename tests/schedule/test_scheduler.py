"""Running the scheduler, and taking its schedule on to a site."""

import json
import re
from dataclasses import replace

import pytest

import dsap_rs
from dsap_rs import BrokenPlanError, InputError
from dsap_rs.schedule import (
    Project,
    Schedule,
    Scheduler,
    Task,
    check,
    cost_curve,
    read_project,
    read_schedule,
)
from dsap_rs.schedule.curve import best_by_deadline
from dsap_rs.schedule.project import methods
from dsap_rs.schedule.scheduler import bounded
from sample_projects import STATION, random_project, shed, two_lifts

SITE = "name,kind,x,y\nA,workspace,0,0\nB,workspace,1,0\nYard,depot,0,1\n"


def run(project, **limits):
    return Scheduler(project, threads=1).run(**limits or {"iterations": 200})


@pytest.mark.parametrize(
    ("project", "objective", "capacities"),
    [
        (shed(), 7, None),
        (shed(deadline=5), 25, [2]),
        (shed(deadline=7), 15, [1]),
        (two_lifts(), 0, [1]),
        (two_lifts(lateness_penalty=100), 10, [2]),
        (two_lifts(objective="mean-variance", variance_weight=0), 14.5, [1]),
        (two_lifts(objective="mean-variance", variance_weight=2), 20, [2]),
        (Project([Task("only", 0)]), 0, None),
        (Project([Task("only", 3)], deadline=3), 0, []),
    ],
)
def test_each_objective_and_its_file(project, objective, capacities, tmp_path):
    result = run(project)
    chosen = result.schedule.capacities
    assert (result.objective, None if chosen is None else list(chosen[:1])) == (
        objective,
        capacities,
    )
    assert f" {objective} (" in str(result)
    dsap_rs.write(result.schedule, tmp_path / "s.json")
    assert read_schedule(tmp_path / "s.json") == result.schedule
    assert check(project, read_schedule(tmp_path / "s.json")) == objective


@pytest.mark.parametrize("objective", ["regret", "mean-variance"])
def test_each_scenario_is_reported_and_the_likeliest_goes_to_the_site(objective):
    result = run(two_lifts(objective=objective))
    figures = [(each.name, each.makespan, each.cost, each.regret) for each in result.scenarios]
    assert figures == [("dry", 4, 10, 0), ("wet", 6, 16, -4)]
    assert sorted((job.start, job.end) for job in result.schedule.activities) == [(1, 3), (4, 6)]


def test_a_wrong_answer_never_gets_out(monkeypatch):
    monkeypatch.setattr(methods, "_call", lambda *_: ([], [[0] * 4], None))
    with pytest.raises(BrokenPlanError, match="'pour' starts at 0"):
        run(shed())


def test_no_time_still_gives_a_schedule_and_progress():
    seen = []
    result = run(random_project(1, size=40), time_limit=0, progress=seen.append)
    assert seen[-1].cost == result.history[-1][1] == result.objective


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(_progress):
        raise KeyboardInterrupt

    assert run(random_project(1, size=80), time_limit=50, progress=interrupt).interrupted


def test_a_schedule_takes_place_on_a_site(tmp_path):
    (tmp_path / "site.csv").write_text(SITE)
    (tmp_path / "resources.csv").write_text("name,count,size\nCRANE,5,3\n")
    run(shed()).write(tmp_path / "s.json")
    instance = dsap_rs.read(tmp_path / "s.json", site=tmp_path / "site.csv", on_note=print)
    assert [(r.name, r.count, r.size) for r in instance.resources] == [
        ("crane", 1, 3),
        ("pump", 2, 1),
    ]
    starts = json.loads((tmp_path / "s.json").read_text())["starts"]
    spans = [(job.start - 1, job.end - job.start + 1) for job in instance.activities]
    assert spans == list(zip(starts[:3], [2, 3, 2], strict=True))
    assert dsap_rs.Solver(instance).run(iterations=100).plan.activities.keys() == {
        "dig",
        "pour",
        "fence",
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"starts": [-1]}, "starts must be"),
        ({"locations": []}, "unknown field 'locations'"),
        ({"periods": 2}, "period"),
        ({"scenarios": [{"name": "wet"}]}, r"scenarios\[0\] \('wet'\): starts is missing"),
        ({"activities": [{"name": "a", "start": 1, "end": 1, "resources": [7]}]}, "7 is no need"),
        ({"activities": [{"name": "a", "start": 1, "end": 1, "workspaces": ["C"]}]}, "'C'"),
    ],
)
def test_an_edited_schedule_is_judged(tmp_path, change, message):
    (tmp_path / "site.csv").write_text(SITE)
    run(shed()).write(path := tmp_path / "s.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=message):
        dsap_rs.read(path, site=tmp_path / "site.csv")


def test_the_curve_of_a_small_project():
    curve = cost_curve(shed(), threads=1, iterations=200)
    costs = {deadline: schedule.objective for deadline, schedule in curve.schedules.items()}
    assert costs == {5: 25, 6: 25, 7: 15, 8: 15, 9: 15, 10: 15}


def test_deadlines_share_their_schedules_and_bounds():
    two_cranes, one_crane = ([0, 2, 0, 5], [2, 2]), ([0, 2, 5, 7], [1, 2])
    found = {
        day: Schedule(starts, cost, capacities=units, lower_bound=bound)
        for day, (starts, units), cost, bound in [
            (6, two_cranes, 25, 0),
            (7, two_cranes, 25, 0),
            (8, one_crane, 15, 15),
            (9, two_cranes, 25, 10),
        ]
    }
    shared = [
        (s.objective, s.lower_bound, s.status) for s in best_by_deadline(shed(), found).values()
    ]
    assert shared == [
        (25, 15, "feasible"),
        (15, 15, "optimal"),
        (15, 15, "optimal"),
        (15, 10, "feasible"),
    ]


def test_ctrl_c_keeps_the_curve_so_far():
    def interrupt(progress):
        if progress.fraction > 0.5:
            raise KeyboardInterrupt

    curve = cost_curve(shed(), [5, 6, 7, 8, 9, 10], iterations=200, progress=interrupt)
    assert curve.interrupted
    assert list(curve.schedules) in ([5, 6, 7, 8], [5, 6, 7, 8, 9])


@pytest.mark.parametrize("objective", ["regret", "mean-variance"])
def test_a_scenario_that_cannot_be_on_time_pays_for_that_in_its_ideal(objective):
    result = run(two_lifts(objective=objective, deadline=2, lateness_penalty=100))
    assert [(each.cost, each.ideal_cost) for each in result.scenarios] == [(20, 20), (120, 120)]


def test_the_documented_files(tmp_path):
    def example(page):
        text = (STATION.parents[1] / "docs" / page).read_text(encoding="utf-8")
        blocks = re.findall(r"```json\n(.*?)```", text, re.DOTALL)
        block = next(each for each in blocks if re.search("dsap-(project|schedule)", each))
        (path := tmp_path / f"{page}.json").write_text(block)
        return path

    assert check(shed(deadline=5), read_schedule(example("formats.md"))) == 25
    assert run(read_project(example("scheduling.md"))).schedule.capacities == (1, 2)


@pytest.mark.parametrize(
    ("objective", "bound", "status"),
    [
        (10**13 + 1, 10**13, "feasible"),
        (2e-10, 1e-10, "feasible"),
        (0.1 + 0.2, 0.3, "optimal"),
        (0, 0, "optimal"),
    ],
)
def test_only_rounding_may_part_an_optimum_from_its_bound(objective, bound, status):
    schedule = replace(run(shed()).schedule, objective=objective, lower_bound=None)
    assert bounded(schedule, bound).status == status
