"""Both methods for job shops, against brute force and published optima."""

import random
from functools import cache

import pytest

from dsap_rs import _native
from dsap_rs.schedule import Scheduler, Shop
from sample_shops import ta01, taillard

METHODS = ["auto", "vns"]


def random_shop(seed):
    """Jobs skip machines and return to them, and some operations take no time."""
    draw = random.Random(seed)
    steps = [job for job in "abc" for _ in range(draw.randint(3, 5))]
    return Shop([(job, draw.choice("xyz"), draw.randint(0, 7)) for job in steps])


def brute_force(shop):
    routes = list(shop.jobs.values())

    @cache
    def least(jobs, free):
        ends = []
        for job, (done, ready) in enumerate(jobs):
            for operation in routes[job][done : done + 1]:
                on, end, later = shop.machines.index(operation.machine), ready, free
                if operation.duration:
                    end = max(ready, free[on]) + operation.duration
                    later = (*free[:on], end, *free[on + 1 :])
                ends.append(least((*jobs[:job], (done + 1, end), *jobs[job + 1 :]), later))
        return min(ends, default=max(ready for _, ready in jobs))

    return least(((0, 0),) * len(routes), (0,) * len(shop.machines))


def test_small_shops_get_their_optimum_and_auto_proves_it():
    above_the_bound = 0
    for seed in range(80):
        shop = random_shop(seed)
        optimum = brute_force(shop)
        auto = Scheduler(shop, seed=seed, threads=1 + seed % 3).run()
        assert (auto.objective, auto.status) == (optimum, "optimal"), seed
        vns = Scheduler(shop, "vns", threads=1, parameters={"neighbourhoods": 8}).run(
            iterations=400
        )
        assert vns.lower_bound <= optimum == vns.objective, seed
        above_the_bound += vns.lower_bound < optimum
    assert above_the_bound > 5


@pytest.mark.parametrize(
    ("method", "iterations", "gap"), [("auto", 10**6, 0.01), ("vns", 4000, 0.15)]
)
def test_ta01_comes_near_its_published_optimum(method, iterations, gap):
    result = Scheduler(ta01(), method, threads=2).run(iterations=iterations)
    assert result.lower_bound <= 1231 <= result.objective <= 1231 * (1 + gap)
    assert (result.status, result.iterations) == ("feasible", iterations)
    assert result.history[-1][1] == result.objective < result.history[0][1]


def test_ta71_stops_at_its_published_optimum_with_the_same_schedule_each_time():
    scheduler = Scheduler(taillard(100, 20, 302034063, 1203569070), threads=4)
    first, *others = (scheduler.run(iterations=10**15) for _ in range(5))
    assert (first.objective, first.status) == (5464, "optimal")
    assert all(other.schedule == first.schedule for other in others)


@pytest.mark.parametrize(("method", "iterations"), [("auto", 150_001), ("vns", 200)])
def test_the_seed_decides_a_counted_run(method, iterations):
    def starts(seed, time_limit=None):
        scheduler = Scheduler(ta01(), method, seed=seed, threads=3)
        return scheduler.run(time_limit, iterations=iterations).schedule.starts

    assert starts(1) == starts(1, time_limit=1000) != starts(2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"iterations": 0}, {"iterations": 1}])
def test_the_least_budget_still_gives_a_schedule(method, limit):
    result = Scheduler(ta01(), method, threads=2).run(**limit)
    assert result.objective > 1231
    assert result.iterations == limit.get("iterations", 0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("duration", [0, 5 * 10**8])
def test_the_shortest_and_the_longest_durations(method, duration):
    result = Scheduler(Shop([("a", "x", duration), ("b", "x", duration)], ["y", "x"]), method).run()
    assert (result.objective, result.status) == (2 * duration, "optimal")
    assert "Idle time" in str(result)


def test_a_unit_of_time_does_not_change_the_optimum():
    shop = taillard(6, 6, 1, 2)
    finer = Shop([(each.job, each.machine, each.duration * 400_000) for each in shop.operations])
    coarse, fine = (Scheduler(each, threads=2).run() for each in (shop, finer))
    assert (fine.objective, fine.status) == (coarse.objective * 400_000, "optimal")


@pytest.mark.parametrize("routes", [[], [[]], [[(10**12, 1)]], [[(0, 10**9), (0, 1)]]])
def test_the_native_module_refuses_what_would_panic(routes):
    with pytest.raises(ValueError, match=r"machines|durations"):
        _native.Shop(routes)
