"""The scheduler under a caller's threads and callbacks."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from dsap_rs.schedule import Scheduler, generate_machine, read_shop
from sample_projects import STATION, random_project, two_lifts

PROBLEMS = {
    "project": random_project(1, size=30),
    "scenarios": two_lifts(),
    "machine": generate_machine("bds", 20),
    "shop": read_shop(STATION.parent / "workshop" / "operations.csv"),
}
pytestmark = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


def test_threads_get_what_they_would_alone(problem):
    schedulers = [Scheduler(problem, seed=seed, threads=1) for seed in range(2)]

    def run(scheduler):
        return scheduler.run(iterations=50).schedule

    with ThreadPoolExecutor(4) as executor:
        assert list(executor.map(run, schedulers * 2)) == list(map(run, schedulers)) * 2


def test_an_error_in_the_callback_ends_the_search_and_passes_on(problem):
    scheduler, threads = Scheduler(problem, threads=1), threading.active_count()
    with pytest.raises(ZeroDivisionError):
        scheduler.run(time_limit=10**6, progress=lambda _: 1 / 0)
    assert threading.active_count() == threads
    assert not scheduler.run(iterations=1).interrupted
