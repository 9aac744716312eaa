"""The check of a project's schedule, which trusts nothing but the project."""

import random
from dataclasses import replace

import pytest

from dsap_rs import BrokenPlanError
from dsap_rs.schedule import Pool, Project, Scenario, Schedule, Task, check
from sample_projects import random_project, shed, two_lifts

LATE_WHEN_WET = Schedule(
    [0, 3],
    0,
    capacities=[1],
    scenarios=[
        Scenario(name="dry", starts=(0, 2), makespan=4, cost=10, ideal_cost=10, regret=0),
        Scenario(name="wet", starts=(0, 3), makespan=6, cost=16, ideal_cost=20, regret=-4),
    ],
)


def keeps_the_rules(project, starts):
    """Period by period."""
    timed = {
        t.name: (t, s, s + t.duration) for t, s in zip(project.activities, starts, strict=True)
    }
    in_order = all(timed[p][2] <= s for t, s, _ in timed.values() for p in t.predecessors)
    return in_order and all(
        sum(t.needs[pool.name] for t, s, e in timed.values() if s <= time < e) <= pool.capacity
        for pool in project.resources
        for time in range(20)
    )


def test_it_agrees_with_a_count_period_by_period():
    verdicts = []
    for seed in range(400):
        project, draw = random_project(seed, size=4), random.Random(seed)
        starts = [draw.randint(0, 6) for _ in project.activities]
        end = max(s + t.duration for s, t in zip(starts, project.activities, strict=True))
        verdicts.append(keeps_the_rules(project, starts))
        if verdicts[-1]:
            assert check(project, Schedule(starts, end)) == end
        else:
            with pytest.raises(BrokenPlanError):
                check(project, Schedule(starts, end))
    assert 50 < sum(verdicts) < 350


def with_wet(**changes):
    dry, wet = LATE_WHEN_WET.scenarios
    return replace(LATE_WHEN_WET, scenarios=[dry, replace(wet, **changes)])


@pytest.mark.parametrize(
    ("project", "schedule", "message"),
    [
        (shed(), Schedule([0, 2, 5, 6], 7), "'open' starts at 6, before 'fence' ends at 7"),
        (shed(), Schedule([0, 2, 4, 6], 6), "4 to 5, 2 of 'crane' .* 1: 'pour' and 'fence'"),
        (shed(), Schedule([0, 2, 0, 5], 5, capacities=[2, 2]), "2 of 'crane'"),
        (shed(), Schedule([0, 2, 5, 7], 6), "the objective is 7, not 6"),
        (shed(), Schedule([0, 2, 5, 7], 7, lower_bound=8), "lower bound 8 is above"),
        (shed(), Schedule([0, 2, 5], 7), "each of the 4 activities"),
        (shed(), Schedule([[0], [2], [5], [7]], 7), "each of the 4 activities"),
        (shed(deadline=6), Schedule([0, 2, 5, 7], 15, capacities=[1, 2]), "after the deadline"),
        (shed(deadline=7), Schedule([0, 2, 5, 7], 15), "each of the 2 resources"),
        (shed(deadline=7), Schedule([0, 2, 5, 7], 15, capacities=[1, 4]), "objective is 19"),
        (two_lifts(), Schedule([0, 3], 0, capacities=[1]), "must be 'dry' and 'wet', not none"),
        (two_lifts(), with_wet(starts=(0, 2)), "scenario 'wet': from time 2 to 3"),
        (two_lifts(), with_wet(makespan=4), "the makespan is 6, not 4"),
        (two_lifts(), with_wet(cost=10), "the cost is 16, not 10"),
        (two_lifts(), with_wet(regret=-5), "the regret is -4, not -5"),
        (two_lifts(), with_wet(ideal_cost=None), "must both be stated"),
        (two_lifts(), replace(LATE_WHEN_WET, starts=[0, 9]), "those of no scenario"),
    ],
)
def test_each_breach_is_named(project, schedule, message):
    with pytest.raises(BrokenPlanError, match=message):
        check(project, schedule)


def test_mean_variance_weighs_the_scenarios():
    # Costs of 10 and 16 at odds of 1 to 3 have a mean of 14.5 and a variance of 6.75.
    project = two_lifts(objective="mean-variance", variance_weight=2)
    assert check(project, replace(LATE_WHEN_WET, objective=28)) == 28


@pytest.mark.parametrize(("objective", "value"), [("regret", 12), ("mean-variance", 220 / 9)])
def test_the_figures_of_yamashitas_tables_3_3_and_3_4(objective, value):
    makespans = {"1": 18, "2": 19, "3": 17}
    pools = [Pool(name, cost=2) for name in "xyz"]
    project = Project(
        [Task("all", makespans)], pools, deadline=18, lateness_penalty=10, objective=objective
    )
    rows = [("1", 20, 16, 4), ("2", 30, 18, 12), ("3", 20, 16, 4)]
    scenarios = [
        Scenario(
            name=name,
            starts=(0,),
            makespan=makespans[name],
            cost=cost,
            ideal_cost=ideal,
            regret=regret,
        )
        for name, cost, ideal, regret in rows
    ]
    schedule = Schedule([0], value, capacities=[3, 3, 4], scenarios=scenarios)
    assert check(project, schedule) == pytest.approx(value)
