"""Whether there is a plan: the exact model's verdicts, and its silence when it has none."""

from collections import Counter
from dataclasses import replace
from functools import cache
from importlib import import_module
from itertools import product
from random import Random

import pytest

import dsap_rs
from brute_force import optimum
from dsap_rs import (
    Activity,
    InfeasibleError,
    Instance,
    Need,
    NoPlanError,
    Pin,
    Resource,
    Solver,
    Zone,
)
from dsap_rs._native import Control, Problem
from dsap_rs.milp.highs import any_solution
from dsap_rs.milp.program import Program
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan
from dsap_rs.solve.feasibility import sweep
from dsap_rs.solve.feasibility.counting import refuse_overcrowding
from dsap_rs.solve.feasibility.last_resort import last_resort
from dsap_rs.solve.past import clip, freeze
from random_instances import mixed_instance
from solving import depot, workspace
from verdicts import in_this_process, judged_instances, pool_instance


def stored(sizes, capacities) -> Instance:
    """Resources that are idle throughout."""
    depots = [depot(f"D{n}", n, capacity=room) for n, room in enumerate(capacities, 1)]
    resources = [Resource(f"R{n}", size=size) for n, size in enumerate(sizes, 1)]
    return Instance([workspace("W", 0), *depots], resources, [Activity("A", 1, 2)])


SNUG = stored([4, 3, 3, 2, 2], [6, 8])
HOPELESS = stored([2, 2, 2], [3, 3])


@cache
def judged():
    """Instances of both versions, each with its optimum, or None if it has no plan."""
    instances = [*map(mixed_instance, range(150)), *map(pool_instance, range(80))]
    stated = [instance for instance in instances if Compiled(instance).states_every_plan]
    return judged_instances() + [(instance, optimum(instance)) for instance in stated]


def exact_plan(compiled: Compiled, control: Control | None = None):
    """The checked plan of `last_resort`, or None if it proves that there is none."""
    try:
        solution = last_resort(compiled, control or Control())
    except InfeasibleError:
        return None
    plan = to_plan(compiled, solution)
    dsap_rs.check(compiled.instance, plan)
    cost = Problem(compiled.arrays).complete(Control(), solution).cost
    assert compiled.user_cost(cost) == pytest.approx(plan.cost, abs=1e-4)
    return plan


def test_the_last_resort_agrees_with_brute_force():
    with in_this_process():
        for instance, least in judged():
            assert (exact_plan(Compiled(instance)) is None) == (least is None), instance.name


def test_the_windows_alone_agree_with_brute_force(monkeypatch):
    """The greedy pass seldom gets stuck, so here it always does."""
    monkeypatch.setattr("dsap_rs.solve.feasibility.greedy.Greedy.extend", lambda *_: False)
    with in_this_process():
        for instance, least in judged():
            assert (exact_plan(Compiled(instance)) is None) == (least is None), instance.name


def test_the_likeliest_dead_ends_agree_with_brute_force(monkeypatch):
    """Only large instances are searched for one, so here all are."""
    monkeypatch.setattr("dsap_rs.solve.feasibility.last_resort._SMALL_FLOW_MODEL", 0)
    with in_this_process():
        for instance, least in judged():
            if instance.pins or instance.zones:
                assert (exact_plan(Compiled(instance)) is None) == (least is None), instance.name


@pytest.mark.parametrize("rule", ["pins", "zones"])
def test_a_local_trouble_is_proved_where_the_whole_is_too_large(monkeypatch, rule):
    monkeypatch.setattr("dsap_rs.solve.feasibility.last_resort._SMALL_FLOW_MODEL", 0)
    monkeypatch.setattr(sweep, "LARGEST_FLOW_MODEL", 60)
    activities = [Activity(f"A{n}", 2 * n, 2 * n, [Need("R", 1 + (n == 20))]) for n in range(1, 30)]
    rules = {"pins": [Pin("R#1", "D", 40, 40)], "zones": [Zone("Crane", ["W"], max_moves=1)]}
    places = [workspace("W", 0), depot("D", 1)]
    instance = Instance(places, [Resource("R", 2)], activities, **{rule: rules[rule]})
    with in_this_process():
        assert exact_plan(Compiled(instance)) is None
        assert_undecided(
            replace(instance, activities=activities[:19], periods=60), Control(), "too large"
        )


def test_an_order_of_release_that_the_search_cannot_state_proves_nothing():
    """The unit that joins last must leave first."""
    needs = [Need("R", start=1, end=4), Need("R", start=2, end=3)]
    pins = [Pin("R#2", "D", 1, 1), Pin("R#2", "D", 4, 4)]
    places = [workspace("W", 0), depot("D", 1)]
    instance = Instance(places, [Resource("R", 2)], [Activity("A", 1, 4, needs)], pins=pins)
    assert optimum(instance) == 2
    with in_this_process():
        assert_undecided(instance, Control(), "the pin of 'R#2'")


def test_counting_refuses_only_what_has_no_plan():
    refused = []
    for instance, least in judged():
        try:
            refuse_overcrowding(Compiled(instance))
        except InfeasibleError:
            refused.append(least)
    assert set(refused) == {None}


def closing(instance, location, period):
    closed = replace(location, closed=[*location.closed, (period, period)])
    return replace(
        instance, locations=[closed if at is location else at for at in instance.locations]
    )


def test_the_frozen_past_is_kept_and_can_rule_out_a_plan():
    random, outcomes = Random(0), Counter()
    with in_this_process():
        for before in (instance for instance, least in judged() if least is not None):
            old, until = exact_plan(Compiled(before)), random.randrange(1, before.periods)
            # A closure bites hardest where something already stands.
            taken = {s.location for stays in old.resources.values() for s in clip(stays, 1, until)}
            places = [at for at in before.locations if at.name in taken] or before.locations
            places = [at for at in places if at.kind != "gate"]
            now = closing(before, random.choice(places), until + 1)
            plan = exact_plan(Compiled(now, freeze(now, old, until)))
            assert (plan is None) == (optimum(now, old, until) is None), now.name
            if plan is None:
                outcomes["the past" if optimum(now) is not None else "the closure"] += 1
                continue
            outcomes["kept"] += 1
            for unit, stays in old.resources.items():
                assert clip(plan.resources[unit], 1, until) == clip(stays, 1, until), now.name
    assert set(outcomes) == {"kept", "the past", "the closure"}


def test_an_early_choice_is_undone_for_a_late_need():
    """The activities alternate between two workspaces, and only the last says which is first."""
    for last in ("W1", "W2"):
        chain = [Activity(f"A{n}", n, n + 1) for n in range(1, 20)]
        chain.append(Activity("Last", 20, 21, workspaces=[last]))
        instance = Instance([workspace("W1", 0), workspace("W2", 1)], [], chain)
        with in_this_process():
            assert exact_plan(Compiled(instance)).activities["A2"] == last


def test_a_unit_waits_in_place_only_where_no_later_activity_starts():
    """With no depot open, the first activity must keep out of the way of the last."""
    for last, first in (("W1", "W2"), ("W2", "W1")):
        places = [workspace("W1", 0), workspace("W2", 1), depot("D", 2, capacity=0)]
        activities = [Activity("First", 1, 1, ["R"]), Activity("Last", 9, 9, workspaces=[last])]
        activities += [Activity(f"A{n}", n, n) for n in range(2, 9)]
        instance = Instance(places, ["R"], activities, wait_in_place=True)
        with in_this_process():
            assert exact_plan(Compiled(instance)).activities["First"] == first


def test_a_child_process_gives_both_verdicts(site):
    assert exact_plan(Compiled(site)) is not None
    assert exact_plan(Compiled(HOPELESS)) is None


def test_the_solver_takes_over_the_plan_when_construction_gives_up(monkeypatch, method):
    class Stuck:
        """A `Problem` that can construct nothing."""

        def __init__(self, *args):
            self.problem = Problem(*args)

        def complete(self, control, start=None):
            return start and self.problem.complete(control, start)

        def __getattr__(self, name):
            return getattr(self.problem, name)

    monkeypatch.setattr("dsap_rs.solve.solver.Problem", Stuck)
    with in_this_process():
        result = Solver(SNUG, method, threads=1).run(iterations=1)
    assert (dsap_rs.check(SNUG, result.plan), result.baseline_cost) == (0, None)


def assert_undecided(instance, control, reason):
    with pytest.raises(NoPlanError, match=f"though one may exist: .*{reason}") as caught:
        last_resort(Compiled(instance), control)
    assert not isinstance(caught.value, InfeasibleError)


def test_running_out_of_time_proves_nothing():
    assert_undecided(HOPELESS, Control(time_limit=0), "give a longer time limit")


def test_a_run_without_a_time_limit_still_ends(monkeypatch):
    module = import_module("dsap_rs.solve.feasibility.last_resort")
    monkeypatch.setattr(module, "PATIENCE_SECONDS", 0)
    assert_undecided(HOPELESS, Control(), "time ran out")


def test_a_dead_process_proves_nothing(monkeypatch):
    module = import_module("dsap_rs.solve.feasibility.last_resort")
    monkeypatch.setattr(module, "isolated", lambda *_: iter(()))
    assert_undecided(HOPELESS, Control(), "process died")


def test_a_model_too_large_proves_nothing(monkeypatch):
    monkeypatch.setattr(sweep, "LARGEST_MODEL", 3)
    with in_this_process():
        assert_undecided(HOPELESS, Control(), "too large")


def test_rounded_sizes_prove_nothing():
    instance = stored([0.1234567890123, 0.8765432109877, 1], [1, 1])
    assert optimum(instance) == 0
    refuse_overcrowding(Compiled(instance))
    with in_this_process():
        assert_undecided(instance, Control(), "rounded up")


def test_a_knapsack_is_exact_to_the_last_digit():
    random = Random(0)
    for _ in range(20):
        sizes = [10**9 + random.randrange(10 ** random.randint(1, 9)) for _ in range(4)]
        least = min(
            sum(size * count for size, count in zip(sizes, counts, strict=True))
            for counts in product(range(3), repeat=4)
            if sum(counts) == 3
        )
        for room in (least, least - 1):
            program = Program()
            terms = {program.variable(2, "count"): size for size in sizes}
            program.exactly(dict.fromkeys(terms, 1), 3, "three")
            program.knapsack(terms, room, "fit")
            assert (any_solution(program) is not None) == (room == least), sizes
