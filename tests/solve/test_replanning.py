from dataclasses import replace
from random import Random

import pytest

import dsap_rs
from brute_force import optimum
from dsap_rs import Activity, InfeasibleError, Instance, Need, Pin, Plan, Resource, Solver, Stay
from dsap_rs.model import Change
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.past import clip, freeze
from solving import (
    best,
    depot,
    feasible_tiny_instances,
    path,
    plan_of,
    solve,
    unsearched,
    workspace,
)

LINE = Instance(
    [workspace("W1", 0), workspace("W2", 10), depot("D1", 1), depot("D2", 13)],
    ["R"],
    [Activity("A", 1, 1, ["R"]), Activity("B", 3, 3, ["R"])],
    periods=4,
)
# It costs 9, and nothing in it is what a construction would choose.
EAST = plan_of({"A": "W2", "B": "W2"}, {"R": "W2 D2 W2 D2"})


def shifted(instance, periods):
    activities = [
        replace(a, start=a.start + periods, end=a.end + periods) for a in instance.activities
    ]
    return replace(instance, activities=activities, periods=instance.periods + periods)


def test_a_valid_start_is_never_made_worse(site, method):
    good = Solver(site, "gfl", threads=1).run(iterations=3).plan
    result = Solver(site, method, seed=1, threads=1, initial=good).run(iterations=1)
    assert result.cost <= good.cost


def test_a_poor_start_is_improved_whatever_cost_it_states():
    assert best(LINE, initial=EAST).cost == 3


def test_an_equally_good_plan_does_not_replace_the_start(costa, method):
    best = solve(costa, "gfl", seed=9).plan
    assert solve(costa, method, initial=best).changes == ()


@pytest.mark.parametrize(
    ("edits", "paths"),
    [
        ({"activities": shifted(LINE, 1).activities}, {"R": "D1 W2 D2 W2"}),
        ({"activities": [LINE.activities[0], Activity("B", 4, 4, ["R"])]}, {"R": "W2 D2 D2 W2"}),
        ({"activities": LINE.activities[:1]}, {"R": "W2 D2 D2 D2"}),
        ({"activities": [*LINE.activities, Activity("C", 4, 4, ["R"])]}, {"R": "W2 D2 W2 W1"}),
        ({"periods": 5}, {"R": "W2 D2 W2 D2 D2"}),
        ({"resources": ["R", "S"]}, {"R": "W2 D2 W2 D2", "S": "D1 D1 D1 D1"}),
        ({"resources": [Resource("R", count=2)]}, {"R#1": "W2 D2 W2 D2", "R#2": "D1 D1 D1 D1"}),
        ({"locations": [*LINE.locations[:3], depot("New", 13)]}, {"R": "W2 D1 W2 D1"}),
        ({"locations": [workspace("New", 10), *LINE.locations[2:]]}, {"R": "New D2 New D2"}),
    ],
    ids=[
        *["all later", "one later", "one removed", "one added", "longer", "new resource"],
        *["now a pool", "depot renamed", "workspace renamed"],
    ],
)
def test_a_plan_for_an_earlier_schedule_is_kept_where_it_can_be(edits, paths):
    plan = unsearched(replace(LINE, **edits), initial=EAST).plan
    assert {unit: " ".join(path(plan, unit)) for unit in plan.resources} == paths


def test_a_pool_cut_to_one_keeps_its_first_unit():
    old = plan_of(dict(EAST.activities), {"R#1": "W2 D2 W2 D2", "R#2": "D1 D1 D1 D1"})
    assert path(unsearched(LINE, initial=old, freeze_until=2).plan, "R") == path(EAST, "R")


def test_stays_out_of_order_are_put_in_order():
    old = replace(EAST, resources={"R": EAST.resources["R"][::-1]})
    assert path(unsearched(LINE, initial=old).plan, "R") == path(EAST, "R")


@pytest.mark.parametrize("periods", [1, 2, 3, 7])
def test_a_schedule_that_slips_as_a_whole_keeps_its_plan(periods):
    def slipped(by):
        resources = [replace(r, on_site=(1 + by, grid.periods + by)) for r in grid.resources]
        return replace(shifted(grid, by), resources=resources)

    grid = dsap_rs.generate(columns=3, periods=24)
    old = Solver(grid, "gfl", threads=1).run(iterations=1).plan
    new = unsearched(slipped(periods), initial=old).plan
    assert (new.activities, new.cost) == (old.activities, old.cost)


def damaged(instance, plan, random):
    places = [at.name for at in instance.locations] + ["Gone"]

    def stay(old):
        periods = (random.randint(1, instance.periods + 2) for _ in range(2))
        choices = [old, old, replace(old, location=random.choice(places))]
        return random.choice([*choices, Stay(old.location, *periods)])

    def stays(old):
        return [stay(each) for each in random.choices(old, k=random.randint(0, 6))]

    units = [*plan.resources, *(f"R{a}{b}" for a in (1, 2) for b in ("", "#1", "#4"))]
    return Plan(
        {name: random.choice([place, *places]) for name, place in plan.activities.items()},
        {unit: stays(random.choice(list(plan.resources.values()))) for unit in units},
        0,
    )


def test_a_damaged_plan_still_leads_to_a_valid_one():
    random = Random(0)
    for instance, _ in feasible_tiny_instances(60):
        plan = unsearched(instance).plan
        for penalty in (0, 1, 1e15):
            old = damaged(instance, plan, random)
            result = unsearched(instance, initial=old, change_penalty=penalty)
            assert dsap_rs.check(instance, result.plan) == result.cost


def test_freezing_keeps_the_past_and_optimises_the_rest():
    misses = []
    for instance, _ in feasible_tiny_instances(24):
        old = unsearched(instance).plan
        for until in range(1, instance.periods + 1):
            new = best(instance, initial=old, freeze_until=until).plan
            for unit, stays in old.resources.items():
                assert clip(new.resources[unit], 1, until) == clip(stays, 1, until)
            for activity in instance.activities:
                if activity.start <= until:
                    assert new.activities[activity.name] == old.activities[activity.name]
            if new.cost != pytest.approx(optimum(instance, old, until)):
                misses.append((instance.name, until))
    assert misses == []


def test_a_running_activity_may_change_after_the_freeze():
    instance = replace(
        LINE,
        resources=[Resource("R", count=2)],
        activities=[Activity("A", 1, 4, [Need("R"), Need("R", end=2)])],
    )
    old = plan_of({"A": "W2"}, {"R#1": "W2 W2 W2", "R#2": "W2 W2 W2"})
    result = best(instance, initial=old, freeze_until=2)
    assert (result.plan.activities, result.cost) == ({"A": "W2"}, 3)


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"activities": [*LINE.activities, Activity("C", 2, 2)]}, "'C' has no workspace"),
        ({"activities": [Activity("A", 1, 2, ["R"])]}, "'A' lacks 'R' in 'W2' in period 2"),
        (
            {"activities": [Activity("A", 1, 1, ["R"], workspaces=["W1"])]},
            "'A' is in 'W2', which is not",
        ),
        ({"resources": ["R", "S"]}, "'S' has no place in periods 1-2"),
        ({"locations": LINE.locations[:3]}, "unknown location 'D2'"),
    ],
)
def test_a_past_that_breaks_the_rules_is_named(edits, message):
    with pytest.raises(InfeasibleError, match=f"(?s)up to period 2.*{message}"):
        Solver(replace(LINE, **edits), initial=EAST, freeze_until=2)


def test_a_huge_penalty_keeps_a_valid_plan(method):
    for instance, _ in feasible_tiny_instances(30):
        old = unsearched(instance).plan
        result = solve(instance, method, initial=old, change_penalty=1e15)
        assert (result.changes, result.cost) == ((), old.cost)


def test_a_huge_penalty_changes_only_what_must_change():
    locations = [*LINE.locations[:3], depot("D2", 13, closed=[(4, 4)]), depot("D3", 15)]
    result = best(replace(LINE, locations=locations), initial=EAST, change_penalty=1e15)
    assert result.changes == (Change("R", 4, "D2", "D3"),)


def test_new_work_is_placed_well_under_a_huge_penalty():
    instance = replace(LINE, activities=[*LINE.activities, Activity("C", 5, 5, ["R"])], periods=5)
    result = best(instance, initial=EAST, change_penalty=1e15)
    assert (result.plan.activities["C"], result.changes) == ("W2", ())


@pytest.mark.parametrize(("penalty", "cost"), [(1.4, 3), (1.6, 9)])
def test_changes_are_made_when_they_save_more_than_their_penalties(penalty, cost):
    """Going west saves 6, and changes two activities and two rests."""
    assert best(LINE, initial=EAST, change_penalty=penalty).cost == cost


def thinning_crew(first_leaves, pins):
    """Two welders at one job, of which one is released after period `first_leaves`."""
    job = Activity("Weld", 1, 4, [Need("Welder"), Need("Welder", end=first_leaves)])
    places = [workspace("Bay", 0), depot("Near", 1), depot("Far", 9)]
    return Instance(places, [Resource("Welder", 2)], [job], periods=5, pins=pins)


@pytest.mark.parametrize("unit", ["Welder#1", "Welder#2"])
@pytest.mark.parametrize("first_leaves", [1, 3])
def test_of_a_frozen_crew_the_unit_that_is_pinned_elsewhere_leaves_first(unit, first_leaves):
    earlier = Solver(thinning_crew(first_leaves, [])).run(iterations=1).plan
    pinned = thinning_crew(first_leaves, [Pin(unit, "Far", 4, 4)])
    result = Solver(pinned, initial=earlier, freeze_until=1).run(iterations=5)
    assert result.cost == optimum(pinned, earlier, 1)


def test_no_false_proof_when_a_frozen_crew_of_a_pinned_pool_is_partly_released():
    instance = thinning_crew(1, [Pin("Welder#1", "Far", 5, 5)])
    earlier = Solver(instance).run(iterations=5).plan
    assert not Compiled(instance, freeze(instance, earlier, 1)).states_every_plan
