"""The default method: known optima, repeatability, and indifference to units."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

import dsap_rs
from dsap_rs import Activity, Location, Solver
from dsap_rs.generator import suite_instance

SUITE = Path(__file__).parents[2] / "instances" / "suite"


def reference(name):
    with (SUITE / "reference.csv").open() as file:
        return next(int(row["best"]) for row in csv.DictReader(file) if row["name"] == name)


@pytest.mark.parametrize("name", ["s08", "s16", "s24", "s36"])
def test_it_reaches_proved_optima(name):
    result = Solver(dsap_rs.read(SUITE / f"{name}.json"), threads=2).run(iterations=20_000)
    assert (result.method, result.cost) == ("auto", reference(name))


def test_without_a_limit_it_stops_by_itself_at_the_same_plan():
    solver = Solver(dsap_rs.read(SUITE / "s40.json"), seed=4, threads=2)
    assert solver.run().plan == solver.run().plan


@pytest.mark.parametrize("factor", [0.001, 1000])
def test_temperatures_follow_the_units(factor):
    instance = dsap_rs.read(SUITE / "s72.json")
    resources = [replace(r, cost_per_distance=factor) for r in instance.resources]
    result = Solver(replace(instance, resources=resources), threads=1).run(iterations=2000)
    assert result.cost / factor <= 1.04 * reference("s72")


def test_threads_leave_no_seams():
    instance = suite_instance("l2")
    alone, shared = (
        sum(Solver(instance, threads=n, seed=s).run(iterations=1000).cost for s in range(2))
        for n in (1, 4)
    )
    assert shared <= 1.01 * alone


def test_threads_also_move_the_activities_that_fit_no_window():
    site = dsap_rs.generate(rows="DWWD" * 2, columns=9, periods=60, seed=5)
    remote = [Location(f"Remote {n}", "workspace", 40, n) for n in range(5)]
    endless = [Activity(f"Endless {n}", 1, 60) for n in range(5)]
    instance = replace(
        site, locations=[*site.locations, *remote], activities=[*endless, *site.activities]
    )
    plan = Solver(instance, threads=2).run(iterations=1000).plan
    assert {plan.activities[each.name] for each in endless} == {at.name for at in remote}


def test_threads_that_share_one_long_horizon_do_as_well_as_one():
    instance = dsap_rs.generate(columns=5, periods=300, seed=1)
    alone, shared, again = (Solver(instance, threads=n).run(iterations=400) for n in (1, 2, 2))
    assert shared.plan == again.plan
    assert shared.cost == pytest.approx(alone.cost, rel=0.03)


@pytest.mark.parametrize("method", ["auto", "exact", "gfl"])
def test_a_long_run_has_a_good_plan_early(method):
    def stop_at_a_good_plan(progress):
        if progress.cost is not None and progress.cost <= 1.02 * reference("s72"):
            raise StopIteration

    # A hundredth of this limit is far beyond the time that any test is given.
    with pytest.raises(StopIteration):
        Solver(dsap_rs.read(SUITE / "s72.json"), method).run(10**6, progress=stop_at_a_good_plan)


def test_a_distant_time_limit_changes_no_run_that_counts_its_sweeps():
    solver = Solver(dsap_rs.read(SUITE / "s72.json"), threads=2)
    assert (
        solver.run(10**6, iterations=50).plan.resources == solver.run(iterations=50).plan.resources
    )
