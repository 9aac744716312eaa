from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import psutil
import pytest

import dsap_rs
from cli.support import INSTANCES, PUBLISHED
from dsap_rs import Activity, Instance, Location
from dsap_rs.workers.pool import Task

S30 = dsap_rs.read(INSTANCES / "suite" / "s30.json")
WEAK = {"method": "gfl", "parameters": {"alpha": 1, "tabu_patience": 0}}


@pytest.fixture
def executor():
    with ThreadPoolExecutor(2) as executor:
        yield executor


def test_the_best_of_the_seeds_wins_although_a_local_worker_is_killed():
    alone = [dsap_rs.Solver(S30, seed=s, threads=1, **WEAK).run(iterations=1) for s in range(3, 9)]
    best = min(alone, key=lambda result: result.cost)
    assert len({result.cost for result in alone}) > 1
    before, killed, counts = set(psutil.Process().children()), [], []

    def kill_one(ended, total):
        counts.append((ended, total))
        if not killed and (workers := set(psutil.Process().children()) - before):
            killed.append(workers.pop())
            killed[0].kill()

    result = dsap_rs.multistart(S30, 6, iterations=1, seed=3, progress=kill_one, **WEAK)
    assert killed
    assert counts[-1] == (6, 6)
    assert (result.seed, result.plan.resources) == (best.seed, best.plan.resources)
    assert set(psutil.Process().children()) == before


def test_a_proof_by_the_first_start_ends_the_rest(executor):
    counts = []
    instance = dsap_rs.read(PUBLISHED / "mckendall-p01")
    result = dsap_rs.multistart(
        instance, 500, bound_time=60, executor=executor, progress=lambda n, _: counts.append(n)
    )
    assert (result.cost, result.status, result.seed) == (16, "optimal", 0)
    assert counts[-1] < 500


def test_change_penalties_count_in_the_choice(executor, monkeypatch):
    first = dsap_rs.Solver(S30).run(iterations=0)
    cheap = replace(first, seed=0, plan=replace(first.plan, cost=50), history=((0, 90),))
    steady = replace(first, seed=1, plan=replace(first.plan, cost=60), history=((0, 70),))
    monkeypatch.setattr(Task, "run", lambda task: (cheap, steady)[task.options["seed"]])
    options = {"initial": first.plan, "change_penalty": 5}
    assert dsap_rs.multistart(S30, 2, executor=executor, **options).seed == 1


def test_lost_starts_are_told(executor, monkeypatch):
    run = Task.run
    monkeypatch.setattr(Task, "run", lambda task: run(task) if task.options["seed"] else 1 / 0)
    with pytest.warns(RuntimeWarning, match="1 of 2 starts were lost: ZeroDivisionError"):
        assert dsap_rs.multistart(S30, 2, iterations=0, executor=executor).seed == 1
    with pytest.raises(dsap_rs.DsapError, match="1 of 1 starts were lost"):
        dsap_rs.multistart(S30, 1, iterations=0, executor=executor)


def test_a_worker_of_another_version_does_not_run():
    with pytest.raises(dsap_rs.DsapError, match="install 99 on it"):
        Task(S30, {}, {}, version="99").run()


def test_errors_pass_on(executor):
    jobs = [Activity(name, 1, 1, []) for name in "AB"]
    with pytest.raises(dsap_rs.InfeasibleError):
        dsap_rs.multistart(Instance([Location("W", "workspace", 0, 0)], [], jobs), 2)
    with pytest.raises(dsap_rs.InputError, match="starts is 0"):
        dsap_rs.multistart(S30, 0, executor=executor)
