"""The checker against brute force, on valid plans and on plans with a few things changed."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from random import Random

import pytest

from brute_force import OFF_SITE, optimal_plan, optimum, standing, stays_from
from dsap_rs import Plan, Stay, check
from dsap_rs.model import explicit_stays, plan_cost, version2_rules, violations
from random_instances import COMPANIONS, RULES, mixed_instance, tiny_instance


@cache
def solved():
    """Instances of both versions that have a plan, each with an optimal one."""
    instances = [*map(tiny_instance, range(15)), *map(mixed_instance, range(90))]
    return [(each, plan) for each in instances if (plan := optimal_plan(each)) and each.activities]


def mutated(random, instance, plan):
    """The plan with an activity moved, or with a unit doing something else for a while."""
    periods, names = range(instance.periods), [at.name for at in instance.locations]
    paths = {u: [standing(instance, plan, u, p + 1) for p in periods] for u in plan.resources}
    places, place = dict(plan.activities), random.choice(names)
    path, other = random.choices(list(paths.values()), k=2)
    first, activity = random.choice(periods), random.choice(list(places))
    stretch = periods[first : first + random.randint(1, 3)]
    match random.choice(("move", "move", "idle", "idle", "stay on", "swap", "serve", "vanish")):
        case "move":
            places[activity] = place
            for each in paths.values():
                each[:] = [(place, a) if a == activity else (at, a) for at, a in each]
        case "idle":
            for p in stretch:
                path[p] = (place, None) if path[p][0] and not path[p][1] else path[p]
        case "stay on":
            for p in stretch:
                path[p] = (path[p - 1][0], None) if not path[p][1] else path[p]
        case "swap":
            path[first:], other[first:] = other[first:], path[first:]
        case "serve":
            path[first] = random.choice((place, places[activity])), activity
        case "vanish":
            path[first] = OFF_SITE
    return Plan(places, {unit: stays_from(path) for unit, path in paths.items()}, 0, version=2)


def in_version_1(plan):
    stays = {
        u: [Stay(s.location, s.start, s.end) for s in each] for u, each in plan.resources.items()
    }
    return Plan(plan.activities, stays, plan.cost)


@pytest.mark.parametrize("rule", RULES)
def test_an_instance_is_drawn_with_just_the_rule_asked_for(rule):
    instances = [tiny_instance(seed, [rule]) for seed in range(10)]
    assert {frozenset(version2_rules(each)) for each in instances if each.activities} == {
        frozenset({rule, COMPANIONS.get(rule, rule)})
    }
    assert {each.version for each in instances if each.activities} == {2}


def test_an_optimal_plan_passes_at_its_cost():
    assert {rule for instance, _ in solved() for rule in version2_rules(instance)} == set(RULES)
    for instance, plan in solved():
        assert check(instance, plan) == pytest.approx(plan.cost)


def test_a_changed_plan_passes_exactly_if_brute_force_can_follow_it():
    random, seen = Random(0), Counter()
    for instance, plan in solved() * 40:
        changed = mutated(random, instance, plan)
        if random.random() < 0.2:
            changed = in_version_1(changed)
        found, cost = violations(instance, changed), optimum(instance, changed, instance.periods)
        assert bool(found) == (cost is None), (instance.name, found)
        if not found:
            assert math.isclose(plan_cost(instance, changed.activities, changed.resources), cost)
            assert cost >= plan.cost - 1e-9
        seen.update({each.rule for each in found} or ["valid"])
    assert len(seen) == 18, seen


def test_a_version_1_plan_means_what_its_explicit_stays_say():
    for instance, plan in solved():
        if instance.version == 1:
            assert check(instance, in_version_1(plan)) == check(instance, plan)
            stays = explicit_stays(instance, in_version_1(plan))
            assert replace(plan, resources=stays) == plan
