import pytest

from dsap_rs import Activity, Instance, Location, Plan, Resource, Stay
from dsap_rs.model import Change, changes
from solving import depot, plan_of, solve, workspace

INSTANCE = Instance(
    [workspace("W1", 0), workspace("W2", 1), depot("D1", 2), depot("D2", 3)],
    [Resource("R", count=2)],
    [Activity("A", 2, 2, ["R"])],
    periods=4,
    idle_moves=True,
)
OLD = plan_of({"A": "W1"}, {"R#1": "D1 W1 D1 D1", "R#2": "D1 D1 D1 D2"})


@pytest.mark.parametrize(
    ("place", "first", "second", "expected"),
    [
        ("W1", "D1 W1 D1 D1", "D1 D1 D1 D2", []),
        ("W2", "D1 W2 D1 D1", "D1 D1 D1 D2", [("A", 2, "W1", "W2")]),
        ("W1", "D1 W1 D2 D2", "D1 D1 D1 D2", [("R#1", 3, "D1", "D2")]),
        ("W1", "D1 W1 D1 D1", "D1 D1 D1 D1", [("R#2", 4, "D2", "D1")]),
        (
            *("W2", "D1 D1 D1 D1", "D1 W2 D1 D2"),
            [("A", 2, "W1", "W2"), ("R#1", 2, "W1", "D1"), ("R#2", 2, "D1", "W2")],
        ),
    ],
    ids=["none", "a unit goes along", "another depot", "a move dropped", "another unit"],
)
def test_changes(place, first, second, expected):
    new = plan_of({"A": place}, {"R#1": first, "R#2": second})
    assert changes(INSTANCE, OLD, new) == tuple(Change(*change) for change in expected)


def test_in_a_shared_place_only_the_units_that_serve_an_activity_go_along():
    halls = [Location(name, "both", 0, 0, max_activities=None) for name in ("East", "West")]
    work = [Activity("A", 1, 1, ["Saw"]), Activity("B", 1, 1)]
    instance = Instance(halls, ["Saw", "Jack"], work)

    def all_in(hall):
        stays = {"Saw": [Stay(hall, 1, 1, activity="A")], "Jack": [Stay(hall, 1, 1)]}
        return Plan({"A": hall, "B": hall}, stays, 0)

    found = changes(instance, all_in("East"), all_in("West"))
    assert found == tuple(Change(name, 1, "East", "West") for name in ("A", "B", "Jack"))


def test_what_the_old_plan_leaves_open_is_no_change():
    assert changes(INSTANCE, plan_of({}, {"R#1": "D1"}), OLD) == ()


def test_without_an_initial_plan_there_is_no_list():
    assert solve(INSTANCE, "gfl").changes is None


def test_a_change_reads_as_a_sentence():
    assert str(Change("A", 2, "W1", "W2")) == "A: W2 instead of W1, from period 2"
