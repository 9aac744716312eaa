"""The default, exact and generating methods. The Rust tests hold them against enumeration."""

import random
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from dsap_rs import InputError, _native
from dsap_rs.schedule import Pool, Project, Scheduler, Task
from sample_projects import shed, two_lifts

sys.path.append(str(Path(__file__).parents[2]))

from benchmarks import project as benchmark

# Two activities that need all of the only resource, for 2 and 3 periods.
PAIR = "4 1\n2\n0 0 2 2 3\n2 2 1 4\n3 2 1 4\n0 0 0\n"


def crowded(count):
    draw = random.Random(count).randint
    tasks = [
        Task(f"t{i}", draw(1, 9), [f"t{i // 3}"] * (i > 3), {name: draw(1, 9) for name in "abc"})
        for i in range(count)
    ]
    return Project(tasks, [Pool(name, 18, cost=1) for name in "abc"])


@pytest.mark.parametrize("method", ["serial", "parallel"])
def test_a_scheme_makes_one_schedule_unless_it_is_given_more(method):
    scheduler = Scheduler(crowded(30), method, threads=1)
    one, many = scheduler.run(), scheduler.run(iterations=300)
    assert (one.iterations, many.iterations) == (1, 300)
    assert many.objective < one.objective


def test_exact_proves_what_the_first_bound_cannot():
    project = crowded(12)
    first = Scheduler(project, "exact").run(iterations=0)
    last = Scheduler(project, "exact").run()
    assert (first.status, last.status) == ("feasible", "optimal")
    assert first.lower_bound < last.lower_bound == last.objective


@pytest.mark.parametrize(
    ("project", "method"), [(shed(deadline=7), "serial"), (two_lifts(), "exact")]
)
def test_a_method_names_those_that_take_the_objective(project, method):
    with pytest.raises(InputError, match=r"cannot minimise .* choose from 'auto'"):
        Scheduler(project, method)


@pytest.mark.parametrize(
    ("cost", "expected"),
    [(0.1, 0.3), (1e12, 3e12), (1e-9, 3e-9), (0, 0), ([(1, 0.5), (2, 0.75)], 1)],
)
def test_costs_of_any_size_are_proved(cost, expected):
    tasks = [Task(name, 2, needs=["crane"]) for name in "abcde"]
    result = Scheduler(Project(tasks, [Pool("crane", cost=cost)], deadline=4)).run()
    assert (result.objective, result.status) == (expected, "optimal")


def test_costs_that_must_be_rounded_keep_a_true_bound():
    tasks = [Task(name, 1, needs={"dear": 400_000, "cheap": 1}) for name in "abc"]
    pools = [Pool("dear", cost=1e12), Pool("cheap", cost=1 / 7)]
    result = Scheduler(Project(tasks, pools, deadline=2)).run()
    assert list(result.schedule.capacities) == [800_000, 2]
    assert result.lower_bound <= result.objective


@pytest.mark.parametrize(
    "change",
    [
        {"scenarios": []},
        {"scenarios": [(1, [1, -1])]},
        {"needs": [[1], []]},
        {"predecessors": [[1], [0]]},
        {"predecessors": [[], [2]]},
        {"aim": {"capacities": [0]}},
        {"aim": {"steps": [[(1, 1)]], "deadline": 1, "risk": None}},
        {"aim": {"steps": [[(2, 1), (2, 2)]], "deadline": 2, "risk": None}},
        {"aim": {"steps": [[(1, 2**62)]], "deadline": 2, "risk": None}},
    ],
)
def test_the_native_module_refuses_what_the_core_could_not_take(change):
    sound = {
        "scenarios": [(1, [1, 1])],
        "needs": [[1], [1]],
        "predecessors": [[], [0]],
        "aim": {"capacities": [1]},
    }
    assert _native.Project(**sound).auto(_native.Control()) == ([1], [[0, 1]], None)
    with pytest.raises(ValueError, match=r"\w"):
        _native.Project(**sound | change)


def test_the_benchmark_gives_each_solver_its_gap(tmp_path, capsys):
    (tmp_path / "pair.rcp").write_text(PAIR)
    (tmp_path / "values.csv").write_text("file,best,deadline,costs\npair.rcp,4\npair.rcp,28,4,7\n")
    solvers = ["auto", "cpsat"] if find_spec("ortools") else ["auto"]
    benchmark.main([str(tmp_path), "--solvers", *solvers])
    makespan, cost = capsys.readouterr().out.splitlines()[-2:]
    assert makespan.count("| 25.00%, 1 proved") == cost.count("| 0.00%, 1 proved") == len(solvers)


@pytest.mark.parametrize(
    ("values", "message"),
    [("name\n", "columns file and best"), ("file,best\npair.rcp,x\n", "line 2")],
)
def test_the_benchmark_names_a_fault_in_its_values(tmp_path, values, message):
    (tmp_path / "pair.rcp").write_text(PAIR)
    (tmp_path / "values.csv").write_text(values)
    with pytest.raises(InputError, match=message):
        benchmark.main([str(tmp_path)])
