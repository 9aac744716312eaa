import csv
import os
import signal
import subprocess
import sys
from functools import cache
from itertools import permutations, product
from random import Random

import pytest

import dsap_rs
from brute_force import optimum
from dsap_rs import Activity, Instance, Resource, Solver
from dsap_rs._native import Control, IdleStay, Problem, Solution
from dsap_rs.milp.highs import Objective
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan
from dsap_rs.solve.compile.encode import to_solution
from dsap_rs.solve.exact import search
from dsap_rs.solve.past import freeze
from random_instances import crowded_instance, mixed_instance
from solving import depot, feasible_tiny_instances, workspace
from verdicts import in_this_process, pool_instance

# Raise it for a longer hunt.
SEEDS = int(os.environ.get("DSAP_EXACT_SEEDS", "60"))


@pytest.fixture
def in_process(monkeypatch):
    """Starting a child would take most of the time of a tiny instance."""
    monkeypatch.setattr(search, "isolated", lambda _, work, *arguments: work(*arguments))


@cache
def feasible_mixed_instances():
    """With the rules of version 2, each with its optimum."""
    instances = [*map(mixed_instance, range(2 * SEEDS)), *map(pool_instance, range(2 * SEEDS))]
    judged = ((i, optimum(i)) for i in instances if Compiled(i).states_every_plan)
    return [(instance, least) for instance, least in judged if least is not None]


def improved(compiled, start, arrays=None):
    """The last solution and bound, having checked each step."""
    arrays = arrays or compiled.arrays
    problem = Problem(arrays)
    best, bound = problem.complete(Control(), start), 0
    first_cost = best.cost
    for found, higher in search.improve(compiled, arrays, problem, Control(), best):
        assert found is None or found.cost < best.cost
        best = found or best
        assert bound <= higher <= best.cost
        bound = higher
    if compiled.costs.is_exact:
        assert bound == best.cost
    # The solver's margin is a share of the cost that it set out to beat.
    assert bound >= best.cost - 1e-8 * first_cost
    return best, bound


def first_plan(instance):
    with in_this_process():
        return Solver(instance, threads=1).run(iterations=0).plan


def assert_solves(compiled, plan, least):
    best, bound = improved(compiled, to_solution(compiled, plan)[0])
    assert dsap_rs.check(compiled.instance, to_plan(compiled, best)) == pytest.approx(least)
    assert compiled.user_cost(bound) <= least + 1e-9


def prepared(path):
    compiled = Compiled(dsap_rs.read(path))
    problem = Problem(compiled.arrays)
    return compiled, problem, problem.complete(Control())


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("version", [1, 2])
def test_it_finds_and_proves_the_brute_force_optimum(version):
    improvements = 0
    judged = feasible_tiny_instances(2 * SEEDS) if version == 1 else feasible_mixed_instances()
    for instance, least in judged:
        first = first_plan(instance)
        assert_solves(Compiled(instance), first, least)
        improvements += first.cost > least + 1e-6
    assert improvements > SEEDS // 3


@pytest.mark.usefixtures("in_process")
def test_sizes_of_many_digits_fit_exactly():
    solved = 0
    for instance in map(crowded_instance, range(SEEDS)):
        if (least := optimum(instance)) is not None:
            assert_solves(Compiled(instance), first_plan(instance), least)
            solved += 1
    assert solved > SEEDS // 6


@pytest.mark.usefixtures("in_process")
def test_a_frozen_past_is_kept():
    for instance, _ in [*feasible_tiny_instances(SEEDS), *feasible_mixed_instances()]:
        plan, until = first_plan(instance), Random(instance.name).randint(1, instance.periods)
        compiled = Compiled(instance, freeze(instance, plan, until), 0, plan)
        if compiled.states_every_plan or instance.version == 1:
            assert_solves(compiled, plan, optimum(instance, plan, until))


def every_solution(arrays, most):
    """All that are well formed, feasible or not, or none if there are more than `most`."""
    legs = arrays.legs
    starts, stops = legs.start.tolist(), legs.stop.tolist()
    pools = [
        [i for i in range(len(legs)) if legs.resource[i] == r] for r in range(len(arrays.units))
    ]
    if any(len(pool) > 6 for pool in pools):
        return []
    matchings = [
        [m for m in permutations(pool) if all(starts[a] <= stops[b] for a, b in zip(pool, m))]  # noqa: B905
        for pool in pools
    ]

    def routes(leg, start, stop):
        if start == stop:
            return [[]]
        cuts = range(start + 1, stop + 1) if arrays.idle_moves else [stop]
        may_wait = legs.may_wait[leg] and start == starts[leg]
        places = range(0 if may_wait else arrays.first_depot, arrays.anywhere)
        return [
            [IdleStay(leg, at, start, cut), *rest]
            for at, cut in product(places, cuts)
            for rest in routes(leg, cut, stop)
            if not rest or rest[0].place != at
        ]

    solutions = []
    for matching in product(*matchings):
        ends = [end for pool in matching for end in pool]
        options = [routes(leg, starts[leg], stops[end]) for leg, end in enumerate(ends)]
        for chosen in product(*options):
            for places in product(range(arrays.workspaces), repeat=len(arrays.activities)):
                solutions.append(Solution(list(places), ends, [s for own in chosen for s in own]))
                if len(solutions) > most:
                    return []
    return solutions


@pytest.mark.usefixtures("in_process")
def test_penalties_for_change_are_those_of_the_core():
    enumerated = traded = 0
    for instance, _ in [*feasible_tiny_instances(2 * SEEDS), *feasible_mixed_instances()]:
        plan, random = first_plan(instance), Random(instance.name)
        compiled = Compiled(instance, None, random.choice((0.25, 1, 3)), plan)
        whole = to_solution(compiled, plan)[0]
        left_open = {leg for leg in range(len(whole.ends)) if random.random() < 0.2}
        earlier = Solution(
            [None if random.random() < 0.2 else at for at in whole.workspaces],
            whole.ends,
            [stay for stay in whole.stays if stay.leg not in left_open],
        )
        problem = Problem(arrays := compiled.near(earlier))
        best, bound = improved(compiled, whole, arrays)
        traded += best.cost > Problem(compiled.arrays).complete(Control(), best).cost
        solutions = every_solution(compiled.arrays, 400)
        enumerated += bool(solutions)
        rivals = [problem.complete(Control(), other) for other in solutions]
        rivals.append(problem.anneal(Control(iterations=300), whole))
        assert bound <= min(rival.cost for rival in rivals if rival)
    assert min(enumerated, traded) > SEEDS // 6


@pytest.mark.parametrize("name", ["r04", "r08"])
def test_a_child_proves_the_reference_cost(instances, name):
    with (instances / "sites" / "reference.csv").open() as file:
        reference = next(float(row[1]) for row in csv.reader(file) if row[0] == name)
    compiled, _, start = prepared(instances / "sites" / f"{name}.json")
    assert compiled.user_cost(improved(compiled, start)[1]) == reference


def test_solutions_and_bounds_arrive_before_the_end_and_a_stop_ends_it(instances):
    compiled, problem, best = prepared(instances / "sites" / "m2.json")
    control, bounds, first = Control(), [], best
    for found, bound in search.improve(compiled, compiled.arrays, problem, control, best):
        bounds.append(bound)
        best = found or best
        if best is not first and bound:
            control.stop()
    assert 0 < bounds[-1] < best.cost
    assert dsap_rs.check(compiled.instance, to_plan(compiled, best)) == compiled.user_cost(
        best.cost
    )


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_a_crash_keeps_the_bound(instances, monkeypatch):
    children, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: children.append(start(*a, **k)) or children[-1]
    )
    compiled, problem, best = prepared(instances / "sites" / "m2.json")
    steps = search.improve(compiled, compiled.arrays, problem, Control(), best)
    first = next(bound for _, bound in steps if bound)
    children[0].send_signal(signal.SIGKILL)
    assert all(first <= bound < best.cost for _, bound in steps)
    assert children[0].returncode == -signal.SIGKILL


def test_a_plan_that_costs_nothing_needs_no_solver(monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    compiled = Compiled(Instance([workspace("W", 0), depot("D", 1)], ["R"], [Activity("A", 1, 1)]))
    problem = Problem(compiled.arrays)
    steps = search.improve(
        compiled, compiled.arrays, problem, Control(), problem.complete(Control())
    )
    assert list(steps) == [(None, 0)]


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("far", [10**3, 10**8])
def test_a_saving_of_one_is_found_beside_great_costs(far):
    places = [workspace("W", 0), depot("Far", far + 1), depot("Near", -far)]
    instance = Instance(places, [Resource("R")], [Activity("A", 1, 1, ["R"])], periods=2)
    compiled = Compiled(instance)
    best, _ = improved(compiled, Solution([0], [0, 1], [IdleStay(1, 1, 1, 2)]))
    assert best.cost == far


def test_a_bound_survives_the_solvers_error_at_any_scale():
    random = Random(0)
    for bits in range(1, 62):
        step = random.choice((1, 6, 1000))
        costs = [step * random.randint(1, 2**bits) for _ in range(5)]
        objective = Objective(costs, sum(costs))
        assert objective.safe_bound(sum(objective.costs[:4]) + 1e-3) <= sum(costs[:4])
        assert objective.safe_bound(objective.cutoff) <= sum(costs)
        if bits < 24:
            assert objective.safe_bound(objective.cutoff) == sum(costs)
