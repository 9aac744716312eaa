"""Searches that start processes, under a caller's threads and callbacks."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import dsap_rs

FOR_EVER = 10**6


def children():
    return set(psutil.Process().children(recursive=True))


@pytest.mark.parametrize("search", ["bound", "multistart", "bench"])
def test_an_error_in_the_callback_passes_on_and_leaves_nothing_running(instances, tmp_path, search):
    instance = dsap_rs.read(instances / "suite" / "s72.json")
    processes, threads = children(), threading.active_count()

    def fail(*_):
        if children() - processes:
            raise ZeroDivisionError

    limits = {"time_limit": FOR_EVER, "progress": fail}
    run = {
        "bound": lambda: dsap_rs.Solver(instance).run(
            iterations=1, progress=fail, bound_time=FOR_EVER
        ),
        "multistart": lambda: dsap_rs.multistart(instance, 3, **limits),
        "bench": lambda: dsap_rs.bench(instance, output=tmp_path, **limits),
    }[search]
    with pytest.raises(ZeroDivisionError):
        run()
    assert children() <= processes
    assert threading.active_count() == threads


def test_different_searches_in_threads_get_what_they_would_alone(costa):
    grid = dsap_rs.generate()
    searches = [
        lambda: dsap_rs.Solver(costa, "exact", threads=1).run().cost,
        lambda: dsap_rs.Solver(grid, threads=2).run(iterations=3).plan,
        lambda: dsap_rs.Solver(grid, "gfl", threads=1).run(iterations=1).plan,
        lambda: dsap_rs.multistart(grid, 2, iterations=1).plan,
    ]
    with ThreadPoolExecutor(len(searches)) as executor:
        together = [executor.submit(search) for search in searches]
    assert [each.result() for each in together] == [search() for search in searches]


def test_a_system_that_refuses_threads_gives_the_same_cost(instances):
    path = instances / "suite" / "s72.json"
    script = (
        "import sys, dsap_rs;"
        "print(dsap_rs.Solver(dsap_rs.read(sys.argv[1]), threads=3).run(iterations=30).cost)"
    )
    # No thread of the core can get a stack of this size.
    environment = {**os.environ, "RUST_MIN_STACK": str(2**60)}
    run = subprocess.run(
        [sys.executable, "-c", script, path], env=environment, capture_output=True, text=True
    )
    expected = dsap_rs.Solver(dsap_rs.read(path), threads=3).run(iterations=30).cost
    assert (run.stdout, run.stderr) == (f"{expected}\n", "")
