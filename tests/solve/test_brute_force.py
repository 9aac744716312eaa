"""The solver against brute force, and the brute force against sums worked out here."""

from dataclasses import fields, replace

import pytest

import dsap_rs
from brute_force import optimum
from dsap_rs import Activity, InfeasibleError, Instance, Location, Need, Resource
from random_instances import mixed_instance, tiny_instance
from solving import depot, plan_of, solve, workspace
from verdicts import in_this_process, judged_instances

CRANE = Resource("Crane", size=2)
SITE = Instance(
    [workspace("W1", 0), workspace("W2", 10), depot("Near", 1, capacity=2), depot("Far", 0, 5)],
    [CRANE],
    [
        Activity("A", 1, 1, ["Crane"], workspaces=["W1"]),
        Activity("B", 4, 4, ["Crane"], workspaces=["W2"]),
    ],
)


def closing(**closures):
    return [replace(at, closed=closures.get(at.name, ())) for at in SITE.locations]


@pytest.mark.parametrize(
    ("edits", "least"),
    [
        ({}, 1 + 9),
        ({"resources": [replace(CRANE, size=2.1)]}, 5 + 15),
        ({"resources": [replace(CRANE, depots=["Far"])]}, 5 + 15),
        ({"resources": [replace(CRANE, cost_per_distance=3, cost_per_move=0.5)]}, 31),
        ({"resources": [replace(CRANE, origin="Far")]}, 5 + 1 + 9),
        ({"resources": [replace(CRANE, count=2)]}, 1 + 9 + 0),
        ({"periods": 5}, 1 + 9 + 9),
        ({"periods": 5, "resources": [replace(CRANE, on_site=(1, 4))]}, 1 + 9),
        ({"locations": closing(Near=[(3, 3)])}, 5 + 15),
        ({"locations": closing(Near=[(2, 2)], Far=[(3, 3)])}, None),
        ({"locations": closing(Near=[(2, 2)], Far=[(3, 3)]), "idle_moves": True}, 5 + 6 + 9),
        ({"locations": closing(W2=[(4, 4)])}, None),
        (
            {
                "activities": [
                    Activity("A", 1, 4, [Need("Crane", start=2, end=3)], workspaces=["W2"])
                ]
            },
            9 + 9,
        ),
    ],
)
def test_brute_force_obeys_each_field(edits, least):
    assert optimum(replace(SITE, **edits)) == least


def test_brute_force_keeps_the_frozen_past():
    old = plan_of({"A": "W1", "B": "W2"}, {"Crane": "W1 Far Far W2"})
    assert [optimum(SITE, old, until) for until in (1, 2)] == [1 + 9, 5 + 15]


def test_the_random_instances_vary_every_field():
    instances = [tiny_instance(seed) for seed in range(60)]
    instances += [mixed_instance(seed) for seed in range(60)]
    activities = [activity for instance in instances for activity in instance.activities]
    parts = {
        Instance: instances,
        Location: [at for instance in instances for at in instance.locations],
        Resource: [resource for instance in instances for resource in instance.resources],
        Activity: activities,
        Need: [need for activity in activities for need in activity.resources],
    }
    for kind, values in parts.items():
        for name in (field.name for field in fields(kind) if field.init):
            assert len({repr(getattr(value, name)) for value in values}) > 1, (kind, name)


def test_every_method_agrees_on_feasibility_and_never_beats_the_optimum(method):
    with in_this_process():
        for instance, least in judged_instances():
            if least is None:
                with pytest.raises(InfeasibleError):
                    solve(instance, method)
            else:
                result = solve(instance, method)
                assert dsap_rs.check(instance, result.plan) >= least - 1e-9, instance.name
                assert (result.lower_bound or 0) <= least + 1e-9, instance.name
                if result.status == "optimal":
                    assert result.cost == pytest.approx(least), instance.name
