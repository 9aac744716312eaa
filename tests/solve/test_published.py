"""The published methods: their own rules, their parameters, and what they all owe."""

from dataclasses import replace

import pytest

import dsap_rs
from dsap_rs import Activity, InputError, Instance, Resource, Solver
from dsap_rs.search.runner import settings
from dsap_rs.solve.catalogue import METHODS, MOVES
from solving import CONSTRUCTIONS, depot, path, solve, unsearched, workspace

PUBLISHED = [name for name, method in METHODS.items() if method.published]
SEARCHES = [name for name in PUBLISHED if name not in CONSTRUCTIONS]
GRASPS = [name for name in PUBLISHED if "alpha" in METHODS[name].parameters]
FOR_EVER = 10**12

ROW = [workspace(f"W{x}", x) for x in range(1, 6)] + [depot(f"D{x}", x, 1) for x in range(1, 6)]
LONE = Instance(ROW, ["R"], [Activity("A", 1, 1, ["R"])])
# B and C start together, and each takes over what one of the first two used.
RELAY = Instance(
    ROW,
    ["R", "S"],
    [
        Activity("A", 1, 1, ["R"]),
        Activity("Z", 1, 1, ["S"]),
        Activity("B", 3, 3, ["S"]),
        Activity("C", 3, 3, ["R"]),
    ],
)


@pytest.fixture(scope="module")
def grid():
    return dsap_rs.generate(columns=4, periods=12)


def built(instance, construction, alpha, seed):
    """A GRASP's construction, with no search after it."""
    parameters = {"construction": construction, "alpha": alpha, "patience": 0}
    solver = Solver(instance, "grasp1", seed=seed, threads=1, parameters=parameters)
    return solver.run(iterations=1).plan


def stored(plan, period):
    """The resources in D1, D2 and D3, as in `"123 45 "`."""
    places = {unit[1:]: path(plan, unit)[period - 1] for unit in sorted(plan.resources)}
    return " ".join("".join(r for r in places if places[r] == f"D{d}") for d in (1, 2, 3))


@pytest.mark.parametrize("name", SEARCHES)
def test_each_search_finds_the_published_optimum_with_its_defaults(instances, name):
    instance = dsap_rs.read(instances / "published" / "mckendall-p01.json")
    assert Solver(instance, name, threads=1).run().cost == 16


@pytest.mark.parametrize("name", PUBLISHED)
def test_each_method_repeats_a_valid_plan_whose_cost_ends_its_history(site, name):
    first, again = (Solver(site, name, seed=4, threads=n).run(iterations=2) for n in (1, 2))
    assert first.plan == again.plan
    assert dsap_rs.check(site, first.plan) == first.cost == first.history[-1][1]


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_time_limit_ends_a_search_that_would_never_end(grid, name):
    endless = {key: 10**9 for key in METHODS[name].parameters if key.endswith("patience")}
    result = Solver(grid, name, parameters=endless).run(time_limit=0.05, iterations=FOR_EVER)
    assert dsap_rs.check(grid, result.plan) == result.cost


def test_first_assignment_fills_workspaces_and_depots_in_order(costa):
    free = replace(costa, idle_moves=True)
    fa1, fa2 = (solve(free, name).plan for name in ("fa1", "fa2"))
    assert [fa1.activities[f"A{a}"] for a in range(1, 7)] == ["W1", "W2", "W1", "W1", "W2", "W3"]
    assert fa2.activities == fa1.activities
    assert [stored(fa1, t) for t in (1, 2, 3, 4)] == ["234 89 ", "267 89 ", "134 567 9", "134  "]
    assert [stored(fa2, t) for t in (1, 2, 3, 4)] == ["234 89 ", "267 89 ", "167 349 5", "1 34 "]
    assert solve(costa, "fa1").plan.resources == fa2.resources


def test_a_method_returns_its_own_plan_even_if_the_first_plan_is_cheaper(grid):
    free = replace(grid, idle_moves=True)
    result = Solver(free, "fa1").run(iterations=FOR_EVER)
    assert (result.iterations, result.history[-1][1]) == (1, result.cost)
    assert result.cost > result.baseline_cost
    assert solve(free, "fa1", initial=unsearched(free).plan).cost == result.baseline_cost


def test_it_does_so_even_if_the_first_plan_is_optimal():
    instance = replace(LONE, periods=2)
    assert unsearched(instance).status == "optimal"
    assert max(built(instance, "gfa", 1, seed).cost for seed in range(10)) > 1


@pytest.mark.parametrize(
    ("construction", "alpha", "expected"),
    [
        ("gfa", 1, "12345"),
        ("gfa", 0.4, "12"),
        ("gfa1", 0, "3"),
        ("gfa1", 0.6, "234"),
        ("hgt", 0, "12345"),
    ],
)
def test_the_candidates_for_a_workspace(construction, alpha, expected):
    chosen = {built(LONE, construction, alpha, seed).activities["A"] for seed in range(40)}
    assert chosen == {f"W{digit}" for digit in expected}


def test_rc_clusters_activities_that_share_resources():
    plans = [solve(RELAY, "rc", seed=seed).plan for seed in range(10)]
    assert all(p.activities["A"] == p.activities["C"] != p.activities["B"] for p in plans)
    assert {plan.cost for plan in plans} == {4}
    assert len({plan.activities["A"] for plan in plans}) > 1


def test_hgt_inserts_where_it_costs_least_unless_alpha_is_wide():
    assert {built(RELAY, "hgt", 0, seed).cost for seed in range(10)} == {4}
    assert max(built(RELAY, "hgt", 1, seed).cost for seed in range(10)) > 4


def test_the_storage_policy_serves_the_soonest_first_near_its_next_use_or_else_its_last():
    places = [replace(at, capacity=1) if at.kind == "depot" else at for at in ROW]
    activities = [
        Activity("A", 1, 1, ["Late", "Soon"], workspaces=["W1"]),
        Activity("B", 3, 3, ["Soon"], workspaces=["W5"]),
        Activity("C", 4, 4, ["Late"], workspaces=["W5"]),
    ]
    plan = solve(Instance(places, ["Late", "Soon"], activities), "rc").plan
    assert path(plan, "Soon") == ["W1", "D5", "W5", "D5"]
    assert path(plan, "Late") == ["W1", "D4", "D4", "W5"]


def test_only_sa1_moves_an_idle_resource_for_one_period():
    # Only a change of depot halfway avoids the far one.
    places = [
        workspace("W", 0),
        depot("Far", 50),
        depot("Early", 1, closed=[(3, 3)]),
        depot("Late", 2, closed=[(2, 2)]),
    ]
    activities = [Activity("A", 1, 1, ["R"]), Activity("B", 4, 4, ["R"])]
    instance = Instance(places, [Resource("R")], activities, idle_moves=True)
    hot = {"construction": "fa2", "temperature": 100}
    costs = [solve(instance, name, parameters=hot).cost for name in ("sa1", "sa2")]
    assert costs == [4, 100]


@pytest.mark.parametrize("move", MOVES)
def test_each_move_alone_improves_a_construction(site, grid, move):
    site = site if move == "pool" else replace(grid, idle_moves=True)
    blind = {"construction": "gfa", "alpha": 1}
    parameters = {**blind, "moves": [move], "tabu_patience": 0}
    result = Solver(site, "gfl", threads=1, parameters=parameters).run(iterations=1)
    assert result.cost < built(site, **blind, seed=0).cost


@pytest.mark.parametrize("name", GRASPS)
@pytest.mark.parametrize("option", ["reactive", "path_relinking"])
def test_each_grasp_takes_the_follow_ups_and_repeats_itself(grid, name, option):
    quick = {"tabu_patience": 2} if "tabu_patience" in METHODS[name].parameters else {}
    solver = Solver(grid, name, threads=2, parameters={option: "true", **quick})
    first, again = (solver.run(iterations=5) for _ in range(2))
    assert first.plan == again.plan
    assert dsap_rs.check(grid, first.plan) == first.history[-1][1]


def test_the_follow_ups_beat_a_blind_construction(grid):
    def cost(**options):
        parameters = {"construction": "hgt", "patience": 0, **options}
        return Solver(grid, "grasp1", threads=1, parameters=parameters).run(iterations=30).cost

    assert max(cost(reactive=True), cost(path_relinking=True)) < cost()


def test_a_search_can_begin_with_the_initial_plan(grid):
    good = solve(grid, "rc").plan
    parameters = {"construction": "initial", "moves": "M7"}
    plan = solve(grid, "ts", initial=good, parameters=parameters).plan
    assert plan.activities == good.activities
    assert plan.cost < good.cost


def test_settings_are_read_in_any_case_and_can_be_given_again():
    given = {"moves": "m8, Column,M8", "construction": "gFA1", "reactive": "Yes"}
    values = settings(METHODS, "gfl", given)
    assert [values[key] for key in given] == ["M8,column", "gfa1", True]
    assert settings(METHODS, "gfl", values) == values


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("gfl", {"moves": "M1,M9"}, "moves has 'M9'; choose from M1, M2, .*, pool"),
        ("gfl", {"moves": "colum"}, "did you mean 'column'"),
        ("gfl", {"moves": []}, "give a list such as M1,M2"),
        ("gfl", {"moves": 7}, "give a list"),
        ("gfl", {"moves": [None]}, "moves has None"),
        ("hgt", {"construction": "flows"}, "choose from hgt, gfa, gfa1"),
        ("hgt", {"reactive": "maybe"}, "give true or false"),
        ("hgt", {"reactive": True, "alpha": 0.5}, "alpha has no effect"),
        ("hgt", {"elite": 3}, "set path_relinking to true"),
        ("ts", {"construction": "initial"}, "give one as initial"),
        ("sa1", {"cooling": 2}, "from 0 to 1"),
        ("fa1", {"alpha": 1}, "has no parameter 'alpha'"),
    ],
)
def test_bad_parameters(name, parameters, message):
    with pytest.raises(InputError, match=message):
        Solver(LONE, name, parameters=parameters)


@pytest.mark.parametrize("name", PUBLISHED)
def test_there_may_be_nothing_to_decide(name):
    frozen = {"initial": unsearched(RELAY).plan, "freeze_until": 3}
    for instance, options in [
        (Instance(ROW, [], [], periods=1), {}),
        (Instance(ROW[5:], ["R"], [], periods=2), {}),
        (Instance(ROW[:1], [], [Activity("A", 1, 1, [])]), {}),
        (RELAY, frozen),
    ]:
        assert solve(instance, name, **options).status == "optimal"
