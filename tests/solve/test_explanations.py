"""What a planner is told when there is no plan."""

import os
import re
from collections import Counter
from dataclasses import replace

import pytest

from brute_force import optimum
from dsap_rs import (
    Activity,
    InfeasibleError,
    Instance,
    Location,
    Need,
    Pin,
    Resource,
    Separation,
    Solver,
    Zone,
)
from dsap_rs._native import Control
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility.last_resort import last_resort
from random_instances import mixed_instance
from solving import depot, plan_of, workspace
from verdicts import in_this_process, judged_instances, pool_instance

# Raise it for a longer hunt.
SEEDS = int(os.environ.get("DSAP_EXACT_SEEDS", "120"))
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


def test_a_slab_that_is_too_weak_among_limits_that_play_no_part():
    rotor, casing = (
        Resource("Rotor", loads={"weight": 30}),
        Resource("Casing", loads={"weight": 12}),
    )
    bays = [at.name for at in BAYS]
    instance = Instance(
        [*BAYS, depot("Yard", 9, limits={"weight": 50})],
        [rotor, casing],
        [Activity("Lift", 1, 2, ["Rotor"], loads={"weight": 2})],
        zones=[
            Zone("Hall", bays, limits={"weight": 90}),
            Zone("Slab", bays, limits={"weight": 30}),
        ],
    )
    assert refusal(instance) == [
        "no workspace has room for 'Lift' for as long as it runs:",
        "- 'Lift' runs in periods 1-2, has 'weight' 32 with 'Rotor', and may use any workspace",
        "- the zone 'Slab' ('Bay 1' and 'Bay 2') has a 'weight' limit of 30",
        "any one of these changes would give every activity a workspace:",
        "- raise the 'weight' limit of the zone 'Slab' to 32 (this loosens a safety rule)",
    ]


def test_a_separation_that_the_site_is_too_small_for():
    instance = Instance(
        [*BAYS, depot("Yard", 9)],
        [Resource("Solvent", tags=["flammable"])],
        [Activity("Weld", 2, 2, tags=["hot work"])],
        separations=[Separation(["hot work", "flammable"], 11)],
    )
    assert refusal(instance) == [
        "in period 2, 1 activity and 1 idle resource cannot all have a place:",
        "- 'Weld' runs in period 2, is tagged 'hot work', and may use any workspace",
        "- 'Solvent': size 1, tagged 'flammable', idle in period 2",
        "- a separation keeps 'hot work' and 'flammable' at least 11 apart",
        "any one of these changes would allow a plan:",
        "- reduce the separation of 'hot work' and 'flammable' to 9 (this loosens a safety rule)",
    ]


def test_a_crane_with_too_many_lifts():
    instance = Instance(
        [*BAYS, depot("Yard", 9)],
        [Resource("Beam", 3), "Drill"],
        [Activity("Erect", 3, 4, [Need("Beam", 3)])],
        zones=[
            Zone("Hoist", ["Yard"], max_moves=5),
            Zone("Crane", ["Bay 1", "Bay 2"], max_moves=2),
        ],
    )
    assert refusal(instance) == [
        "in periods 1-4, more moves are needed than max_moves allows:",
        "- 'Erect' runs in periods 3-4, needs 'Beam', and may use any workspace",
        "- 'Beam': size 1 each, 3 idle in periods 1-2",
        "- the zone 'Crane' ('Bay 1' and 'Bay 2') has max_moves 2 in each period",
        "any one of these changes would allow a plan:",
        "- raise the max_moves of the zone 'Crane' to 3 (this loosens a safety rule)",
    ]


def test_a_crane_whose_lifts_the_frozen_periods_have_used():
    places = [BAYS[0], depot("Yard", 9), Location("Gate", "gate", 20, 0)]
    beam = Resource("Beam", origin="Gate", destination="Gate")
    crane = Zone("Crane", ["Gate"], max_moves=1, per=5)
    instance = Instance(places, [beam], [Activity("Survey", 1, 2)], zones=[crane])
    old = plan_of({"Survey": "Bay 1"}, {"Beam": "Yard Yard"})
    assert refusal(instance, initial=old, freeze_until=1)[1:3] == [
        "- 'Beam': size 1, idle in period 2, goes to 'Gate' after period 2, frozen in 'Yard'",
        "- the zone 'Crane' ('Gate') has max_moves 1 in each block of 5 periods, "
        "of which the frozen periods leave 0",
    ]


def test_a_pin_where_the_units_work_cannot_be():
    instance = Instance(
        [*BAYS, depot("Yard", 9)],
        ["Rotor", "Drill"],
        [Activity("Lift", 2, 3, ["Rotor"], workspaces=["Bay 1"])],
        pins=[Pin("Drill", "Yard", 1, 3), Pin("Rotor", "Bay 2", 3, 3)],
    )
    assert refusal(instance) == [
        "in period 3, this pin cannot be kept:",
        "- 'Lift' runs in periods 2-3, needs 'Rotor', and may use only 'Bay 1'",
        "- 'Rotor': size 1",
        "- 'Rotor' is pinned to 'Bay 2' in period 3",
        "any one of these changes would allow a plan:",
        "- let 'Lift' use any workspace",
        "- drop the pin of 'Rotor' to 'Bay 2' in period 3",
    ]


def test_pins_that_only_different_units_of_a_pool_could_keep():
    places = [BAYS[0], depot("Yard", 9), depot("Crib", 12)]
    pins = [Pin("Pump#1", "Yard", 1, 1), Pin("Pump#2", "Crib", 1, 1), Pin("Pump#1", "Crib", 4, 4)]
    instance = Instance(places, [Resource("Pump", 2)], [Activity("Lift", 1, 5)], pins=pins)
    assert refusal(instance)[:6] == [
        "in periods 1-4, these 2 pins cannot all be kept without changing depot:",
        "- 'Pump': size 1 each, 2 idle in periods 1-4",
        "- 'Pump#1' is pinned to 'Yard' in period 1",
        "- 'Pump#1' is pinned to 'Crib' in period 4",
        "any one of these changes would allow a plan:",
        "- set idle_moves, so that resources may change depot",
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
    if raised := re.match(r"- raise the (.*) of (the zone )?'(.*)' to (\S+)", advice):
        field, owners, owner = raised[1], "zones" if raised[2] else "locations", raised[3]
        value = int(float(raised[4]) // 1) if field.startswith("max_") else float(raised[4])
        if field.endswith("limit"):
            limits = next(each.limits for each in getattr(instance, owners) if each.name == owner)
            field, value = "limits", {**limits, name: value}
        return edited(instance, owners, owner, **{field: value})
    if advice.startswith("- drop the pin"):
        start = int(re.search(r"periods? (\d+)", advice)[1])
        return replace(
            instance, pins=[p for p in instance.pins if (p.unit, p.start) != (name, start)]
        )
    if "the separation" in advice:
        tags, most = advice.split("'")[1::2], re.search(r" to (\S+)|$", advice)[1] or 0
        changed = [
            replace(rule, distance=float(most)) if rule.between == (tags[0], tags[-1]) else rule
            for rule in instance.separations
        ]
        return replace(instance, separations=changed)
    spans = re.findall(r"periods? (\d+)(?:-(\d+))?", advice)
    lifted = {(int(first), int(last or first)) for first, last in spans}
    closed = next(at.closed for at in instance.locations if at.name == name)
    return edited(instance, "locations", name, closed=sorted(set(closed) - lifted))


def unhindered(instance: Instance) -> Instance:
    """Without the rules about moves."""
    zones = [replace(zone, max_moves=None, per=1) for zone in instance.zones]
    return replace(instance, pins=(), zones=zones)


def storable(instance: Instance) -> Instance:
    """With a far depot for every idle unit, so that only the activities can rule out a plan."""
    units = [unit for resource in instance.resources for unit in resource.units]
    names = {unit: f"Depot {number}" for number, unit in enumerate(units)}
    resources = [replace(r, depots=[names[unit] for unit in r.units]) for r in instance.resources]
    locations = [*instance.locations, *(depot(names[u], 99 * n) for n, u in enumerate(units, 1))]
    rows = [[*row, *[99] * len(units)] for row in instance.distances or ()]
    rows += [
        [99 * (a != b) for b in range(len(locations))] for a in range(len(rows), len(locations))
    ]
    distances = instance.distances and rows
    return replace(instance, locations=locations, resources=resources, distances=distances)


def test_brute_force_confirms_the_advice():
    followed = Counter()
    instances = [*map(mixed_instance, range(SEEDS)), *map(pool_instance, range(SEEDS // 4))]
    judged = judged_instances() + [(instance, optimum(instance)) for instance in instances]
    for instance in (i for i, least in judged if least is None and Compiled(i).states_every_plan):
        with in_this_process(explaining=True), pytest.raises(InfeasibleError) as caught:
            last_resort(Compiled(instance), Control())
        _, _, advice = str(caught.value).partition("any one of these changes")
        # Later stages may fail too, and the advice promises nothing about them.
        if "give every" in advice:
            instance = unhindered(instance)
        if "every activity a workspace" in advice:
            instance = storable(instance)
        for line in advice.splitlines()[1:]:
            changed = following(instance, line)
            assert optimum(changed) is not None, (instance.name, line)
            followed[line.split()[1]] += 1
            if line.startswith("- raise"):
                less = re.sub(r"(?<= to )\S+", lambda most: str(float(most[0]) - 1e-7), line)
                assert optimum(following(instance, less)) is None, (instance.name, line)
    assert set(followed) >= {"let", "lift", "raise", "set", "drop"}
