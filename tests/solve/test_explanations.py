"""What a planner is told when there is no plan."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from brute_force import optimum
from dsap_rs import Activity, InfeasibleError, Instance, Location, Resource, Solver
from dsap_rs._native import Control
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility.last_resort import last_resort
from random_instances import mixed_instance
from solving import depot, plan_of, workspace
from verdicts import in_this_process, judged_instances

BAYS = [workspace("Bay 1", 0), workspace("Bay 2", 1)]


def refusal(instance: Instance, **options) -> list[str]:
    with in_this_process(explaining=True), pytest.raises(InfeasibleError) as caught:
        Solver(instance, threads=1, **options).run(iterations=0)
    return str(caught.value).splitlines()


def test_more_activities_than_open_workspaces():
    instance = Instance(
        [BAYS[0], workspace("Bay 2", 1, closed=[(3, 3), (2, 3)])],
        [],
        [Activity("Weld", 1, 3), Activity("Paint", 3, 4)],
        period_labels=["1 May", "2 May", "3 May", "4 May"],
    )
    assert refusal(instance) == [
        "in period 3 (3 May), 2 activities run but 1 workspace is open:",
        "- running: 'Weld' and 'Paint'",
        "- closed: 'Bay 2'",
        "a plan needs 1 more workspace then, or as many activities moved to other periods",
    ]


def test_more_idle_than_room_in_the_users_units():
    instance = Instance(
        [*BAYS, depot("Crib", 2, capacity=0.6), depot("Yard", 9, closed=[(2, 2)])],
        [Resource("Drill", 3, size=0.1), Resource("Pump", size=0.4)],
        [Activity("Weld", 1, 3)],
    )
    assert refusal(instance) == [
        "in period 2, idle resources need room for 0.7 but the open depots hold 0.6:",
        "- 'Pump': 1 idle, of size 0.4",
        "- 'Drill': 3 idle, of size 0.1",
        "- closed: 'Yard'",
        "a plan needs at least 0.1 more room then, or as much less idle",
    ]


def test_a_clash_of_activities_leaves_out_the_others():
    others = [Activity(f"Job {n}", n, n) for n in range(1, 30)]
    clash = [
        Activity("Weld", 9, 12, [], workspaces=["Bay 1"]),
        Activity("Paint", 12, 14, [], workspaces=["Bay 1"]),
    ]
    assert refusal(Instance([*BAYS, workspace("Bay 3", 2)], [], others + clash)) == [
        "in period 12, these 2 activities cannot all have a workspace:",
        "- 'Weld' runs in periods 9-12 and may use only 'Bay 1'",
        "- 'Paint' runs in periods 12-14 and may use only 'Bay 1'",
        "any one of these changes would give every activity a workspace:",
        "- let 'Weld' use any workspace",
        "- let 'Paint' use any workspace",
    ]


def test_an_activity_that_closures_shut_out():
    bays = [workspace("Bay 1", 0, closed=[(1, 1)]), workspace("Bay 2", 1, closed=[(3, 4)])]
    assert refusal(Instance(bays, [], [Activity("Weld", 1, 3)], periods=4)) == [
        "no workspace is open to 'Weld' for as long as it runs:",
        "- 'Weld' runs in periods 1-3 and may use any workspace",
        "- 'Bay 1' is closed in period 1",
        "- 'Bay 2' is closed in periods 3-4",
        "any one of these changes would give every activity a workspace:",
        "- lift the closure of 'Bay 1' in period 1",
        "- lift the closure of 'Bay 2' in periods 3-4",
    ]


def test_sizes_that_add_up_but_do_not_pack():
    instance = Instance(
        [*BAYS, depot("North", 2, capacity=5), depot("South", 3, capacity=5.5)],
        [Resource("Rotor", size=4), Resource("Drill", size=0.5), Resource("Casing", 2, size=3)],
        [Activity("Lift", 1, 2, ["Rotor"])],
        periods=3,
    )
    assert refusal(instance) == [
        "in period 3, these 2 resources cannot all be stored while they are idle:",
        "- 'Rotor': size 4, idle in period 3",
        "- 'Casing': size 3 each, 2 idle in period 3",
        "- 'North' holds 5",
        "- 'South' holds 5.5",
        "any one of these changes would give every idle resource a depot:",
        "- raise the capacity of 'North' to 6",
        "- raise the capacity of 'South' to 6",
    ]


def test_a_frozen_resource_in_a_depot_that_closes():
    instance = Instance(
        [*BAYS, depot("North", 2, closed=[(3, 3)]), depot("South", 3)],
        [Resource("Rotor")],
        [Activity("Weld", 1, 3)],
    )
    old = plan_of({"Weld": "Bay 1"}, {"Rotor": "North North North"})
    lines = refusal(instance, initial=old, freeze_until=1)
    assert lines[1] == "- 'Rotor': size 1, idle in period 3, frozen in 'North'"
    assert lines[-3:] == [
        "- freeze nothing",
        "- set idle_moves, so that resources may change depot",
        "- lift the closure of 'North' in period 3",
    ]


def test_with_two_troubles_no_single_change_is_promised():
    activities = [
        Activity(f"{job} {n}", n, n, [], workspaces=["Bay 1"]) for n in (1, 2) for job in "AB"
    ]
    lines = refusal(Instance(BAYS, [], activities))
    assert lines[0] == "in period 1, these 2 activities cannot all have a workspace:"
    assert lines[3:] == [
        "a plan needs other periods, or another open workspace, for an activity above"
    ]


def test_more_activities_than_shared_areas_take():
    activities = [Activity(name, 1, 1) for name in "ABCD"]
    assert refusal(Instance([workspace("Hall", 0, max_activities=2), BAYS[0]], [], activities)) == [
        "in period 1, 4 activities run but the max_activities of the open workspaces add up to 3:",
        "- running: 'A', 'B', 'C' and 'D'",
        "a plan needs room for 1 more then, or as many activities moved to other periods",
    ]


def test_work_and_storage_that_compete_for_one_area():
    instance = Instance(
        [Location("Hall", "both", 0, 0, capacity=6, max_activities=None)],
        [Resource("Crane", size=2), Resource("Beams", size=3)],
        [Activity("Survey", 1, 3), Activity("Lift", 2, 2, ["Crane"], size=1.5)],
    )
    assert refusal(instance) == [
        "in period 2, 1 activity and 1 idle resource cannot all have a place:",
        "- 'Lift' runs in period 2, takes room for 3.5 with its units, and may use any workspace",
        "- 'Beams': size 3, idle in period 2",
        "- 'Hall' has capacity 6",
        "any one of these changes would allow a plan:",
        "- raise the capacity of 'Hall' to 6.5",
    ]


def test_a_waiting_unit_that_the_next_activity_drives_out():
    instance = Instance(
        [BAYS[0], depot("Crib", 1, capacity=1)],
        [Resource("Rotor", size=4)],
        [Activity("Lift", 1, 1, ["Rotor"]), Activity("Paint", 3, 3)],
        wait_in_place=True,
    )
    assert refusal(instance) == [
        "in period 3, 1 activity and 1 idle resource cannot all have a place:",
        "- 'Paint' runs in period 3 and may use any workspace",
        "- 'Rotor': size 4, idle in period 3",
        "- wait_in_place lets a unit stay only until an activity starts there",
        "- 'Crib' holds 1",
        "any one of these changes would allow a plan:",
        "- raise the capacity of 'Crib' to 4",
    ]


def edited(instance: Instance, collection: str, name: str, **edits) -> Instance:
    parts = getattr(instance, collection)
    parts = [replace(part, **edits) if part.name == name else part for part in parts]
    return replace(instance, **{collection: parts})


def following(instance: Instance, advice: str) -> Instance:
    """The instance as a reader of the advice would change it."""
    if flag := re.match(r"- set (\w+)", advice):
        return replace(instance, **{flag[1]: True})
    name = advice.split("'")[1]
    if advice.endswith("any workspace"):
        return edited(instance, "activities", name, workspaces=None)
    if advice.endswith("any depot"):
        return edited(instance, "resources", name, depots=None)
    if advice.startswith("- raise the capacity"):
        return edited(instance, "locations", name, capacity=float(advice.split()[-1]))
    if advice.startswith("- raise the max_activities"):
        return edited(instance, "locations", name, max_activities=int(float(advice.split()[-1])))
    spans = re.findall(r"periods? (\d+)(?:-(\d+))?", advice)
    lifted = {(int(first), int(last or first)) for first, last in spans}
    closed = next(at.closed for at in instance.locations if at.name == name)
    return edited(instance, "locations", name, closed=sorted(set(closed) - lifted))


def storable(instance: Instance) -> Instance:
    """With room for every idle unit, so that only the activities can rule out a plan."""
    resources = [replace(resource, depots=["Endless"]) for resource in instance.resources]
    locations = [*instance.locations, depot("Endless", 0)]
    return replace(instance, locations=locations, resources=resources, distances=None)


def test_brute_force_confirms_the_advice():
    followed = Counter()
    judged = judged_instances() + [(i, optimum(i)) for i in map(mixed_instance, range(80))]
    for instance in (instance for instance, least in judged if least is None):
        with in_this_process(explaining=True), pytest.raises(InfeasibleError) as caught:
            last_resort(Compiled(instance), Control())
        _, _, advice = str(caught.value).partition("any one of these changes")
        if "every activity a workspace" in advice:
            # Depots may be short too, and the advice promises nothing about them.
            instance = storable(instance)
        for line in advice.splitlines()[1:]:
            changed = following(instance, line)
            assert optimum(changed) is not None, (instance.name, line)
            followed[line.split()[1]] += 1
            if line.startswith("- raise"):
                less = f"{line.rpartition(' ')[0]} {float(line.split()[-1]) - 1e-7}"
                assert optimum(following(instance, less)) is None, (instance.name, line)
    assert set(followed) >= {"let", "lift", "raise", "set"}
