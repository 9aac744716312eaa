"""Each field of the format, on a case whose answer can be worked out on paper."""

from dataclasses import replace

import pytest

from dsap_rs import Activity, InputError, Instance, Location, Need, Resource, Solver
from solving import best, depot, path, unsearched, workspace


def one_break(*resources, near=None, **fields):
    """All work in period 1, rest in 2 and work in 3. Near is 1 away and Far is 5."""
    locations = [workspace("W", 0), depot("Far", 5), depot("Near", 1, **near or {})]
    needs = [Need(resource.name, resource.count) for resource in resources]
    activities = [Activity("A", 1, 1, needs), Activity("B", 3, 3, needs)]
    return Instance(locations, resources, activities, **fields)


@pytest.mark.parametrize(
    ("resources", "near", "cost"),
    [
        ([Resource("R")], {}, 2),
        ([Resource("R", count=3)], {}, 6),
        ([Resource("R", count=3)], {"capacity": 2}, 14),
        ([Resource("R", size=3)], {"capacity": 2.9}, 10),
        ([Resource("R", size=2), Resource("S", count=2)], {"capacity": 2}, 14),
        ([Resource("R", size=0.1), Resource("S", size=0.2)], {"capacity": 0.3}, 4),
        ([Resource("R", size=0.1 + 0.2)], {"capacity": 0.3}, 2),
        ([Resource("R", count=4, size=1 / 3)], {"capacity": 1}, 16),
        ([Resource("R", count=3, size=1e9)], {"capacity": 2e9}, 14),
        ([Resource("R", count=3, size=1e-12)], {"capacity": 2e-12}, 14),
        ([Resource("R", size=0), Resource("S")], {"capacity": 0}, 12),
        ([Resource("R", size=0)], {"closed": [(2, 2)]}, 10),
        ([Resource("R")], {"closed": [(1, 1), (3, 99)]}, 2),
        ([Resource("R"), Resource("S", cost_per_distance=3)], {"capacity": 1}, 16),
        ([Resource("R", cost_per_move=7)], {}, 16),
        ([Resource("R", cost_per_distance=0)], {}, 0),
        ([Resource("R", cost_per_distance=0, cost_per_move=0.5)], {}, 1),
        ([Resource("R", cost_per_distance=1 / 3)], {}, 2 / 3),
        ([Resource("R", origin="Far")], {}, 7),
        ([Resource("R", origin="W", cost_per_move=1)], {}, 4),
        ([Resource("R", depots=["Far"])], {}, 10),
    ],
)
def test_resources_and_depots(resources, near, cost):
    assert best(one_break(*resources, near=near)).cost == pytest.approx(cost)


def test_off_site_a_resource_needs_no_place():
    assert best(one_break(Resource("R"), periods=4)).cost == 3
    assert best(one_break(Resource("R", on_site=(1, 3)), periods=4)).cost == 2


def test_distances_go_from_row_to_column_in_the_order_of_locations():
    instance = Instance(
        [Location("D1", "depot"), Location("W", "workspace"), Location("D2", "depot")],
        ["R"],
        [Activity("A", 1, 1, ["R"])],
        periods=2,
        distances=[[0, 0.5, 9], [4, 0, 1.25], [9, 7, 0]],
    )
    assert best(instance).cost == 1.25


@pytest.mark.parametrize(("metric", "cost"), [("manhattan", 3), ("euclidean", 8**0.5)])
def test_metric(metric, cost):
    locations = [workspace("W", 0), depot("Across", 2, 2), depot("Along", 3)]
    instance = Instance(locations, ["R"], [Activity("A", 1, 1, ["R"])], periods=2, metric=metric)
    assert best(instance).cost == pytest.approx(cost)


@pytest.mark.parametrize(
    ("closed", "allowed", "chosen"),
    [([], None, "W1"), ([], ["W2", "W3"], "W2"), ([(2, 2)], None, "W2"), ([(3, 3)], None, "W1")],
)
def test_workspaces_allowed_and_closed(closed, allowed, chosen):
    locations = [workspace("W3", 3), workspace("W2", 2), workspace("W1", 1, closed=closed)]
    instance = Instance(
        [*locations, depot("D", 0)],
        [Resource("R", origin="D")],
        [Activity("A", 1, 2, ["R"], workspaces=allowed)],
    )
    assert best(instance).plan.activities == {"A": chosen}


def test_needs_for_part_of_an_activity():
    needs = [Need("R", end=1), Need("R", start=3, end=3), Need("R", start=4, end=4)]
    instance = Instance([workspace("W", 0), depot("D", 1)], ["R"], [Activity("A", 1, 5, needs)])
    assert path(best(instance).plan, "R") == ["W", "D", "W", "W", "D"]


def test_idle_moves_let_a_resource_dodge_closures():
    depots = [depot("Early", 1, closed=[(3, 3)]), depot("Late", 2, closed=[(2, 2)])]
    instance = Instance(
        [workspace("W", 0), depot("Far", 9), *depots],
        ["R"],
        [Activity("A", 1, 1, ["R"]), Activity("B", 4, 4, ["R"])],
    )
    assert path(best(instance).plan, "R") == ["W", "Far", "Far", "W"]
    moving = best(replace(instance, idle_moves=True))
    assert path(moving.plan, "R") == ["W", "Early", "Late", "W"]


def test_a_pool_sends_the_nearest_unit_and_not_the_longest_free():
    instance = Instance(
        [workspace("West", 0), depot("DW", 1), workspace("East", 100), depot("DE", 99)],
        [Resource("Welder", count=2)],
        [
            Activity("A", 1, 1, ["Welder"], workspaces=["West"]),
            Activity("B", 1, 2, ["Welder"], workspaces=["East"]),
            Activity("C", 4, 5, ["Welder"], workspaces=["East"]),
            Activity("D", 5, 5, ["Welder"], workspaces=["West"]),
        ],
    )
    assert unsearched(instance).cost > 100
    assert best(instance).cost == 4


@pytest.mark.parametrize(
    ("locations", "resources", "activities", "cost"),
    [
        ([workspace("W", 0), depot("D", 1)], ["R"], [], 0),
        ([workspace("W", 0), depot("D", 1)], [], [Activity("A", 1, 2)], 0),
        ([workspace("W", 0)], [], [], 0),
        ([depot("D", 0)], [], [], 0),
        ([workspace("W", 0)], ["R"], [Activity("A", 1, 1, ["R"]), Activity("B", 2, 2, ["R"])], 0),
        ([depot("D1", 0, capacity=1), depot("D2", 3)], [Resource("R", 2, origin="D1")], [], 3),
        ([workspace("W", 0), depot("D", 0)], ["R"], [Activity("A", 1, 1, ["R"])], 0),
    ],
    ids=["no activity", "no resource", "a workspace", "a depot", "no depot", "storage", "a point"],
)
@pytest.mark.parametrize("idle_moves", [False, True])
def test_bare_instances(locations, resources, activities, cost, idle_moves, capfd):
    instance = Instance(locations, resources, activities, periods=2, idle_moves=idle_moves)
    result = best(instance)
    assert result.cost == cost
    assert f"Cost      {cost} " in str(result)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("idle_moves", [False, True])
def test_a_billion_periods(idle_moves):
    last = 10**9
    instance = Instance(
        [workspace("W", 0), depot("Near", 1, closed=[(2, last - 1)]), depot("Far", 5)],
        ["R"],
        [Activity("A", 1, 1, ["R"]), Activity("B", last, last, ["R"])],
        idle_moves=idle_moves,
    )
    result = best(instance)
    assert result.cost_by_period == {2: 5, last: 5}


@pytest.mark.parametrize("length", [1e-200, 1e-12, 1 / 3, 1e12, 1e60])
@pytest.mark.parametrize("rate", [1e-8, 1, 1e30])
def test_the_units_of_measure_do_not_change_the_plan(length, rate):
    instance = one_break(Resource("R", cost_per_distance=rate))
    locations = [replace(at, x=at.x * length) for at in instance.locations]
    result = best(replace(instance, locations=locations))
    assert path(result.plan, "R") == ["W", "Near", "W"]
    assert result.cost == pytest.approx(2 * length * rate, rel=1e-12, abs=0)


def test_costs_that_no_plan_can_state_are_refused():
    with pytest.raises(InputError, match="larger unit"):
        Solver(one_break(Resource("R", cost_per_distance=1e100)))
