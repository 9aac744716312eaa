"""Scheduling one machine, against enumeration and a linear program."""

import random
from dataclasses import replace
from itertools import pairwise, permutations

import mip
import pytest

from dsap_rs import BrokenPlanError, InputError, _native
from dsap_rs.milp.cbc import new_model
from dsap_rs.schedule import Job, Machine, Schedule, Scheduler, check, generate_machine
from dsap_rs.schedule.machine import methods
from dsap_rs.schedule.machine.methods import Compiled

HEURISTICS = ("auto", "gpv", "gpv-reb")


def random_machine(size, seed, setups=(0, 9)):
    """With overdue jobs, costs of 0 and fractional ones, and much idle time or none."""
    draw, jobs = random.Random(seed), []
    spread = draw.choice([2, 8, 20]) * size
    for name in range(size):
        opening, early, late = draw.randint(-5, spread), draw.randint(0, 8) / 4, draw.randint(0, 5)
        terms = {"due_from": opening, "earliness_cost": early, "tardiness_cost": late}
        jobs.append(Job(str(name), draw.randint(1, 6), opening + draw.randint(0, 4), **terms))
    return Machine(jobs, [[draw.randint(*setups) for _ in jobs] for _ in jobs])


def linear_cost(machine, order):
    model, costs = new_model(), []
    ends = [model.add_var(lb=job.duration) for job in machine.jobs]
    for job, end in zip(machine.jobs, ends, strict=True):
        early, late = model.add_var(), model.add_var()
        model.add_constr(end + early >= job.due_from)
        model.add_constr(end - late <= job.due_by)
        costs += [job.earliness_cost * early, job.tardiness_cost * late]
    for i, j in pairwise(order):
        model.add_constr(ends[j] >= ends[i] + machine.setups[i][j] + machine.jobs[j].duration)
    model.objective = mip.xsum(costs)
    assert model.optimize() == mip.OptimizationStatus.OPTIMAL
    return model.objective_value


def optimum(machine):
    compiled, orders = Compiled(machine), permutations(range(len(machine.jobs)))
    return compiled.user_cost(min(compiled.native.best_starts(order)[0] for order in orders))


def test_the_timing_of_a_sequence_is_that_of_the_linear_program():
    for seed in range(80):
        machine = random_machine(2 + seed % 25, seed)
        order = random.Random(seed).sample(range(len(machine.jobs)), len(machine.jobs))
        order.sort(key=lambda job: machine.jobs[job].due_by // 30)
        compiled = Compiled(machine)
        cost, starts = compiled.native.best_starts(order)
        assert sorted(order, key=starts.__getitem__) == order
        reached = check(machine, Schedule(starts, compiled.user_cost(cost)))
        assert reached == pytest.approx(linear_cost(machine, order))


def test_auto_proves_the_optimum_of_small_machines():
    for seed in range(32):
        machine = random_machine(1 + seed % 8, seed)
        result = Scheduler(machine, threads=1).run()
        assert (result.objective, result.status) == (optimum(machine), "optimal")


@pytest.mark.parametrize("method", ["gpv", "gpv-reb"])
def test_gpv_finds_the_optimum_of_small_machines(method):
    for seed in range(12):
        machine = random_machine(1 + seed % 6, seed)
        assert Scheduler(machine, method).run().objective == optimum(machine)


@pytest.mark.parametrize("method", ["milp-g", "milp-bg", "milp-it"])
@pytest.mark.parametrize("seed", [1, 5])
def test_each_program_finds_and_proves_the_optimum_from_a_poor_start(method, seed, monkeypatch):
    machine = random_machine(5, seed, setups=(2, 5))
    assert linear_cost(machine, [4, 3, 2, 1, 0]) > optimum(machine) + 1
    parameters = {"narrow": False} if method == "milp-it" else {}
    monkeypatch.setattr(Compiled, "gpv", lambda *_: [4, 3, 2, 1, 0])
    result = Scheduler(machine, method, parameters=parameters).run()
    assert (result.objective, result.status, result.note) == (optimum(machine), "optimal", "")


def test_a_narrowed_horizon_can_hide_the_optimum_so_its_proof_is_conditional(monkeypatch):
    # Started first, the long job delays the dear one, and both are over before it is due.
    jobs = [Job("long", 4, 4, tardiness_cost=1), Job("dear", 1, 2, tardiness_cost=9)]
    machine = Machine(jobs, [[0, 0], [9, 0]])
    monkeypatch.setattr(Compiled, "gpv", lambda *_: [0, 1])
    result = Scheduler(machine, "milp-it").run()
    assert (result.objective, result.status, optimum(machine)) == (27, "feasible", 11)
    assert "conditional proof: no schedule whose jobs all start from 0 to 5" in str(result)


def test_programs_refuse_what_they_cannot_model(monkeypatch):
    jobs = [Job(name, 1, 0) for name in "abc"]
    with pytest.raises(InputError, match=r"from 'a' to 'c' takes 4, .* through job 'b' only 3"):
        Scheduler(Machine(jobs, [[0, 1, 4], [1, 0, 1], [1, 1, 0]]), "milp-it")
    kept = Scheduler(Machine(jobs, [[9, 1, 3], [1, 9, 1], [1, 1, 9]]), "milp-it")
    monkeypatch.setattr(methods, "_MOST_TERMS", 10)
    with pytest.raises(InputError, match="coefficients"):
        kept.run()
    with pytest.raises(InputError, match="1,000,000 periods"):
        Scheduler(Machine([Job("a", 1, 10**7)]), "milp-g")


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_run_without_limits_ends_and_repeats_on_any_threads(method):
    machine = generate_machine("bdns", 16, seed=3)
    runs = [Scheduler(machine, method, seed=5, threads=threads).run() for threads in (1, 3)]
    assert runs[0].schedule == runs[1].schedule
    assert runs[0].iterations == runs[1].iterations > 0
    assert runs[0].history[-1][1] == runs[0].objective


@pytest.mark.parametrize("method", [*HEURISTICS, "milp-bg"])
def test_a_nil_budget_still_gives_a_schedule(method):
    result = Scheduler(generate_machine("bds", 30), method).run(time_limit=0)
    assert (result.status, result.iterations) == ("feasible", 0)


def test_auto_beats_gpv_and_counts_its_iterations():
    machine = generate_machine("bds", 60, seed=1)
    auto, gpv = (Scheduler(machine, method).run(iterations=20) for method in ("auto", "gpv"))
    assert (auto.iterations, gpv.iterations) == (20, 20)
    assert auto.objective < gpv.objective


@pytest.mark.parametrize("method", HEURISTICS)
def test_extreme_figures_neither_overflow_nor_give_a_false_proof(method):
    draw = random.Random(0)
    for size in (5, 14):
        jobs = [
            Job(
                str(name),
                draw.choice([1, 10**6]),
                draw.choice([-(10**9), 0, 9 * 10**8]),
                earliness_cost=draw.choice([0, 1e-9, 1e12]),
                tardiness_cost=draw.choice([1 / 3, 1e12]),
            )
            for name in range(size)
        ]
        result = Scheduler(Machine(jobs), method).run(iterations=2)
        assert 0 <= result.lower_bound <= result.objective


def test_the_check_names_each_breach():
    machine = Machine([Job("a", 2, 2), Job("b", 3, 9, due_from=8)], [[0, 2], [0, 0]])
    good = Schedule([0, 4], 1)
    assert check(machine, good) == 1
    assert check(machine, Schedule([3, 0], 8)) == 8
    for wrong, message in [
        ({"starts": [0, 1]}, "'b' starts at 1, before 'a' ends at 2"),
        ({"starts": [0, 3]}, "before its setup after 'a' ends at 4"),
        ({"starts": [0]}, "one time for each of the 2 jobs"),
        ({"starts": [[0], [4]]}, "one time for each"),
        ({"objective": 0}, "the objective is 1, not 0"),
    ]:
        with pytest.raises(BrokenPlanError, match=message):
            check(machine, replace(good, **wrong))


@pytest.mark.parametrize(
    ("jobs", "setups"),
    [
        ([], []),
        ([[1, 0, 0, 1, 1]], [[]]),
        ([[1, 2, 1, 1, 1]], [[0]]),
        ([[9, 0, 0, 2**62, 1]], [[0]]),
    ],
)
def test_the_native_module_refuses_what_would_panic(jobs, setups):
    with pytest.raises(ValueError, match=r"must|too|range"):
        _native.Machine(jobs, setups)


@pytest.mark.parametrize(
    ("family", "longest", "costs", "setups"),
    [
        ("bds", 100, (20, 100), (0, 50)),
        ("bdns", 100, (1, 10), (5, 30)),
        ("bddt", 40, (1, 10), (5, 15)),
    ],
)
def test_the_generators_follow_their_recipes(family, longest, costs, setups):
    machine = generate_machine(family, 50, tardiness=0.8, spread=0.7, seed=1)
    assert machine == generate_machine(family, 50, tardiness=0.8, spread=0.7, seed=1)
    jobs, s = machine.jobs, machine.setups
    total = sum(job.duration for job in jobs)
    assert 0.9 * longest < max(job.duration for job in jobs) <= longest
    for job in jobs:
        assert -0.15 * total - 1 <= (job.due_from + job.due_by) / 2 <= 0.55 * total + 1
        assert job.due_by - job.due_from <= total / 50
        assert max(job.earliness_cost, costs[0]) <= job.tardiness_cost <= costs[1]
    pairs = list(permutations(range(50), 2))
    assert {s[i][j] for i, j in pairs} == set(range(setups[0], setups[1] + 1))
    assert all(s[i][j] == s[j][i] for i, j in pairs) == (family == "bds")
    triples = permutations(range(50), 3)
    is_kept = all(s[i][k] <= s[i][j] + jobs[j].duration + s[j][k] for i, j, k in triples)
    assert is_kept == (family == "bddt")
