import gc
import math
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import dsap_rs
from dsap_rs import InputError, Plan, Solver
from dsap_rs.solve import job
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.job import search_seconds
from solving import best, effort, feasible_tiny_instances, solve

FOR_EVER = 10**12


@pytest.fixture
def grid():
    return dsap_rs.generate(columns=3, periods=10)


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("mckendall-p01", 16),
        ("mckendall-p01.json", 16),
        ("costa-example.json", 16),
        ("silva-example.json", 20),
    ],
)
def test_published_optima(instances, method, name, least):
    instance = dsap_rs.read(instances / "published" / name)
    result = Solver(instance, method, threads=1).run(iterations=4 * effort(method))
    assert result.cost == dsap_rs.check(instance, result.plan) == least


def test_tiny_instances_never_cost_less_than_brute_force_and_seldom_more():
    misses = []
    for instance, least in feasible_tiny_instances(60):
        cost = best(instance).cost
        assert cost >= least - 1e-9, instance.name
        misses += [instance.name] * (cost > least + 1e-9)
    assert len(misses) <= 2, misses


@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_choices_give_the_same_plan(grid, method, threads):
    solver, twin = (Solver(grid, method, seed=5, threads=threads) for _ in range(2))
    first, again, other = (each.run(iterations=3) for each in (solver, solver, twin))
    assert first.plan == again.plan == other.plan


def test_the_seed_matters(grid):
    plans = {Solver(grid, "gfl", seed=s, threads=1).run(iterations=1).plan for s in range(4)}
    assert len(plans) > 1


def test_one_solver_serves_several_threads(costa, method):
    solver = Solver(costa, method, threads=1)
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(lambda _: solver.run(iterations=2).plan, range(3)))) == 1


def test_gfl_has_the_papers_budget_by_default(site):
    solver = Solver(site, "gfl", threads=1, parameters={"tabu_patience": 0, "alpha": "0.3"})
    assert solver.run().iterations == 100


@pytest.mark.parametrize("limits", [{"time_limit": 0}, {"time_limit": 0.05}, {"iterations": 0}])
def test_the_tightest_limits_still_give_a_plan(grid, method, limits):
    result = Solver(grid, method, threads=1).run(**limits)
    assert dsap_rs.check(grid, result.plan) == result.cost <= result.baseline_cost


def test_a_large_instance_keeps_more_of_the_time_limit_for_finishing(costa, monkeypatch):
    monkeypatch.setattr(job, "_seconds_per_stay", lambda: 1e-6)
    small, large = Compiled(costa), Compiled(dsap_rs.generate(periods=200))
    assert 0.9 < search_seconds(1, large, None) < search_seconds(1, small, None) < 1
    assert 0 < search_seconds(0.001, large, None) < 0.001


def test_a_search_that_prices_its_plan_otherwise_than_the_checker_is_caught(costa, monkeypatch):
    monkeypatch.setattr("dsap_rs.solve.compile.decode.plan_cost", lambda *_: 999)
    with pytest.raises(dsap_rs.BrokenPlanError, match=r"priced its plan at \d+, and not at 999"):
        Solver(costa).run(iterations=0)


def test_a_plan_that_breaks_a_rule_is_never_returned(costa, monkeypatch):
    monkeypatch.setattr("dsap_rs.solve.solver.to_plan", lambda *_: Plan({}, {}, 0))
    with pytest.raises(dsap_rs.BrokenPlanError, match="'A1' has no workspace"):
        Solver(costa).run(iterations=0)
    assert gc.isenabled()


def test_the_default_method_loads_no_heavy_library():
    code = (
        "import sys, dsap_rs; dsap_rs.Solver(dsap_rs.generate(), threads=1).run(iterations=1);"
        "print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert {"networkx", "mip"}.isdisjoint(run.stdout.split())


def test_a_run_is_quiet(costa, method, capfd):
    solve(costa, method)
    assert capfd.readouterr() == ("", "")


def test_history_falls_to_the_cost(grid, method):
    result = solve(grid, method)
    seconds, costs = zip(*result.history, strict=True)
    assert list(seconds) == sorted(seconds)
    assert list(costs) == sorted(set(costs), reverse=True)
    assert costs[0] > costs[-1] == result.cost


def test_progress_comes_on_the_callers_thread_and_ends_with_the_cost(costa, method):
    reports = []
    result = Solver(costa, method, threads=1).run(
        iterations=2, progress=lambda report: reports.append((threading.current_thread(), report))
    )
    assert {thread for thread, _ in reports} == {threading.current_thread()}
    assert all(0 <= report.fraction <= 1 for _, report in reports)
    assert reports[-1][1].cost == result.cost


def test_an_error_in_the_callback_ends_the_search_and_passes_on(grid, method):
    solver, threads = Solver(grid, method, threads=1), threading.active_count()
    with pytest.raises(ZeroDivisionError):
        solver.run(iterations=FOR_EVER, progress=lambda _: 1 / 0)
    assert threading.active_count() == threads
    assert not solver.run(iterations=1).interrupted


INTERRUPTED_RUN = f"""
import signal, sys, dsap_rs

signal.signal(signal.SIGINT, signal.default_int_handler)
instance = dsap_rs.generate(columns=4, periods=12)
result = dsap_rs.Solver(instance, sys.argv[1], threads=1).run(
    iterations={FOR_EVER}, progress=lambda report: report.cost and print(report.cost, flush=True)
)
print(result.interrupted, dsap_rs.check(instance, result.plan))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_returns_the_best_plan_so_far(method):
    command = [sys.executable, "-c", INTERRUPTED_RUN, method]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            seen = float(child.stdout.readline())
            child.send_signal(signal.SIGINT)
            interrupted, cost = child.communicate(timeout=60)[0].split()[-2:]
        finally:
            child.kill()
    assert (child.returncode, interrupted) == (0, "True")
    assert float(cost) <= seen


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"instance": "site.json"}, "must be an Instance"),
        ({"method": "gfll"}, "did you mean 'gfl'"),
        ({"method": ["gfl"]}, "unknown method"),
        ({"seed": -1}, "seed"),
        ({"seed": 2**64}, "seed"),
        ({"seed": 1.5}, "seed"),
        ({"threads": 0}, "threads"),
        ({"threads": True}, "threads"),
        ({"parameters": ["alpha"]}, "mapping"),
        ({"parameters": {"alfa": 1}}, "did you mean 'alpha'"),
        ({"parameters": {"alpha": math.nan}}, "alpha"),
        ({"parameters": {"tabu_shortest": 99}}, "tabu_longest"),
        ({"initial": "plan.json"}, "must be a Plan"),
        ({"initial": Plan({"Other": "W1"}, {}, 0)}, "none of this instance's activities"),
        ({"freeze_until": 1}, "freeze_until needs an earlier plan"),
        ({"change_penalty": 1}, "change_penalty needs an earlier plan"),
        ({"change_penalty": -1}, "change_penalty"),
        ({"initial": Plan({"A1": "W1"}, {}, 0), "freeze_until": 5}, "from 0 to 4"),
        ({"initial": Plan({"A1": "W1"}, {}, 0), "freeze_until": ""}, "freeze_until"),
    ],
)
def test_bad_options(costa, options, message):
    with pytest.raises(InputError, match=message):
        Solver(**{"instance": costa, "method": "gfl", **options})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("time_limit", -1),
        ("time_limit", math.nan),
        ("time_limit", 10**400),
        ("time_limit", "soon"),
        ("iterations", -1),
        ("iterations", 2.5),
        ("progress", True),
    ],
    ids=lambda value: str(value)[:12],
)
def test_bad_limits(costa, name, value):
    with pytest.raises(InputError, match=name):
        Solver(costa).run(**{name: value})
