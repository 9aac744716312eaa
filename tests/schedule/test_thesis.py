"""Yamashita's methods, against enumeration and against her worked example."""

import itertools
import random

import pytest

from dsap_rs import InputError
from dsap_rs.schedule import Pool, Project, Scheduler, Task

SIZING = ["scatter", "msa", "msf"]
ODDS = {"dry": 0.5, "wet": 0.3, "storm": 0.2}
# The parallel scheme never leaves a resource idle on purpose, and so can miss an optimum.
THOROUGH = {"scheme": "serial", "bias": 0}


def tasks(seed, count, scenarios=(), resources="ab"):
    rng = random.Random(seed)
    return [
        Task(
            f"t{i}",
            {name: rng.randint(0, 5) for name in scenarios} or rng.randint(0, 5),
            [f"t{j}" for j in range(i) if rng.random() < 1 / count],
            {name: rng.randint(0, 3) for name in resources},
        )
        for i in range(count)
    ][::-1]


def priced(seed, resources="ab"):
    rng = random.Random(seed)
    steps = [(2, 3), (5, 8.5)]
    return [Pool(name, cost=rng.choice([steps, rng.randint(1, 5)])) for name in resources]


def shortest(activities, stock, scenario=None):
    """The least makespan, by trying every order; None if an activity cannot run."""
    times = {t.name: t.duration[scenario] if scenario else t.duration for t in activities}
    if any(times[t.name] and t.needs[k] > stock[k] for t in activities for k in stock):
        return None

    def extend(ends, used):
        waiting = [t for t in activities if t.name not in ends]
        if not waiting:
            yield max(ends.values())
        for task in (t for t in waiting if set(t.predecessors) <= set(ends)):
            for start in itertools.count(max((ends[p] for p in task.predecessors), default=0)):
                span = itertools.product(range(start, start + times[task.name]), stock)
                more = {(t, k): used.get((t, k), 0) + task.needs[k] for t, k in span}
                if all(units <= stock[k] for (_, k), units in more.items()):
                    yield from extend({**ends, task.name: start + times[task.name]}, used | more)
                    break

    return min(extend({}, {}))


def every_stock(activities, pools, scenarios=(None,)):
    """The cost, and the least makespan in each scenario, of all capacities that are of use."""
    ranges = [range(sum(t.needs[pool.name] for t in activities) + 1) for pool in pools]
    for units in itertools.product(*ranges):
        stock = {pool.name: n for pool, n in zip(pools, units, strict=True)}
        ends = [shortest(activities, stock, scenario) for scenario in scenarios]
        if None not in ends:
            yield sum(pool.cost_of(stock[pool.name]) for pool in pools), ends


def large(objective):
    robust = objective in ("regret", "mean-variance")
    activities = tasks(0, 40, ODDS if robust else (), "abcdefgh")
    if objective == "makespan":
        return Project(activities, [Pool(name, 5) for name in "abcdefgh"])
    return Project(
        activities,
        priced(0, "abcdefgh"),
        deadline=16,
        objective=objective,
        lateness_penalty=10 if robust else None,
    )


@pytest.mark.parametrize("seed", range(15))
def test_asp_finds_the_shortest_makespan(seed):
    activities = tasks(seed, 6)
    project = Project(activities, [Pool("a", 3), Pool("b", 4)])
    optimum = shortest(activities, {"a": 3, "b": 4})
    assert Scheduler(project, "asp", parameters=THOROUGH).run().objective == optimum
    parallel = Scheduler(project, "asp", parameters={"scheme": "parallel"}).run()
    assert parallel.lower_bound <= optimum <= parallel.objective


@pytest.mark.parametrize("seed", range(8))
def test_the_least_cost_is_that_of_enumeration(seed):
    activities, pools = tasks(seed, 5), priced(seed)
    table = list(every_stock(activities, pools))
    deadline = min(end for _, [end] in table) + seed % 3
    optimum = min(cost for cost, [end] in table if end <= deadline)
    project = Project(activities, pools, deadline=deadline)
    for method in SIZING:
        assert Scheduler(project, method, parameters=THOROUGH).run().objective == optimum


@pytest.mark.parametrize("seed", range(12))
def test_both_robust_objectives_are_those_of_enumeration(seed):
    activities, pools = tasks(seed, 4, ODDS), priced(seed)
    table = list(every_stock(activities, pools, ODDS))
    soonest = [min(ends[s] for _, ends in table) for s in range(3)]
    deadline, penalty = sorted(soonest)[1] + seed % 3, [0.5, 2, 4, 20][seed % 4]

    def paid(cost, end):
        return cost + penalty * max(0, end - deadline)

    def ideal(s, name):
        target = max(deadline, soonest[s])
        alone = every_stock(activities, pools, [name])
        return paid(min(cost for cost, [end] in alone if end <= target), target)

    def mean_variance(costs):
        weighted = list(zip(ODDS.values(), costs, strict=True))
        mean = sum(p * cost for p, cost in weighted)
        return mean + 0.05 * sum(p * (cost - mean) ** 2 for p, cost in weighted)

    ideals = [ideal(s, name) for s, name in enumerate(ODDS)]
    rows = [[paid(cost, end) for end in ends] for cost, ends in table]
    optima = {
        "regret": min(max(c - i for c, i in zip(row, ideals, strict=True)) for row in rows),
        "mean-variance": min(map(mean_variance, rows)),
    }
    for (objective, optimum), method in itertools.product(optima.items(), SIZING):
        project = Project(
            activities,
            pools,
            deadline=deadline,
            scenarios=ODDS,
            objective=objective,
            lateness_penalty=penalty,
        )
        result = Scheduler(project, method, parameters=THOROUGH).run()
        assert result.objective == pytest.approx(optimum) == result.history[-1][1]
        if objective == "regret":
            assert [each.ideal_cost for each in result.scenarios] == ideals


def test_the_example_of_section_3_4_has_its_published_ideals_and_a_regret_below_12():
    rows = [
        ("2", (7, 7, 2), "", "c"),
        ("3", (3, 3, 3), "", "aac"),
        ("4", (4, 4, 4), "", "bcc"),
        ("5", (2, 5, 7), "2", "aa"),
        ("6", (5, 5, 5), "2", "b"),
        ("7", (2, 2, 9), "3", "ab"),
        ("8", (5, 5, 7), "4", "c"),
        ("9", (4, 4, 4), "5 6", "aabbc"),
        ("10", (3, 3, 3), "7 8", "aa"),
        ("11", (2, 2, 2), "9", "cc"),
    ]
    activities = [
        Task(name, dict(zip("xyz", times, strict=True)), before.split(), list(needs))
        for name, times, before, needs in rows
    ]
    pools = [Pool(name, cost=2) for name in "abc"]
    project = Project(activities, pools, deadline=18, lateness_penalty=10)
    result = Scheduler(project, "scatter").run(iterations=1)
    assert [each.ideal_cost for each in result.scenarios] == [16, 18, 16]
    assert result.objective <= 6


def trace(method, objective="cost", seed=0, threads=1, iterations=2, **parameters):
    quick = {"passes": 3, "ideal_iterations": 1} if method in SIZING else {}
    scheduler = Scheduler(
        large(objective), method, seed=seed, threads=threads, parameters=quick | parameters
    )
    result = scheduler.run(iterations=iterations)
    return result.schedule.starts, result.schedule.capacities, result.objective


@pytest.mark.parametrize(
    ("method", "objective", "iterations"),
    [
        ("asp", "makespan", 200),
        ("scatter", "cost", 1),
        ("msa", "mean-variance", 3),
        ("msf", "regret", 3),
    ],
)
def test_the_seed_decides_the_result_on_any_number_of_threads(method, objective, iterations):
    first = trace(method, objective, 1, 1, iterations)
    assert first == trace(method, objective, 1, 2, iterations)
    assert first != trace(method, objective, 2, 1, iterations)


@pytest.mark.parametrize(
    ("name", "values"),
    list(
        {
            "combination": "ABCDEFGH",
            "subset_types": (1, 2, 3, 4),
            "update": ("static", "dynamic"),
            "admission": ("Q", "QD"),
            "warm_up": (0, 1000),
            "good": (3, 7),
            "diverse": (0, 3),
            "population": (8, 9),
            "reach": (1.1, 1.9),
            "intervals": (2, 10),
            "scheme": ("serial", "parallel"),
            "bias": (0, 3),
            "passes": (1, 2),
            "evaluations": (0, 20),
        }.items()
    ),
)
def test_every_setting_of_scatter_search_changes_its_course(name, values):
    base = {"combination": "H", "population": 8, "good": 4, "diverse": 2}
    alike = set(itertools.combinations(values, 2))
    for seed in range(10):
        traces = {v: trace("scatter", seed=seed, **base | {name: v}) for v in set().union(*alike)}
        alike = {(a, b) for a, b in alike if traces[a] == traces[b]}
    assert not alike


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"iterations": 0}, {"time_limit": 0.05}])
@pytest.mark.parametrize(
    ("method", "objective"),
    [("asp", "makespan"), ("scatter", "regret"), ("msa", "cost"), ("msf", "mean-variance")],
)
def test_the_least_budget_still_gives_a_schedule(method, objective, limit):
    result = Scheduler(large(objective), method).run(**limit)
    assert result.history[-1][1] == pytest.approx(result.objective)


@pytest.mark.parametrize("method", SIZING)
def test_ctrl_c_ends_a_search_that_has_no_end(method):
    def interrupt(_):
        raise KeyboardInterrupt

    result = Scheduler(large("regret"), method).run(iterations=10**15, progress=interrupt)
    assert result.interrupted


@pytest.mark.parametrize("method", SIZING)
def test_a_project_without_resources_costs_only_its_lateness(method):
    project = Project(
        [Task("dig", {"dry": 2, "wet": 5})],
        deadline=3,
        objective="mean-variance",
        lateness_penalty=10,
    )
    assert Scheduler(project, method).run().objective == 10 + 0.05 * 100


def test_a_method_for_another_objective_is_refused():
    with pytest.raises(InputError, match="'scatter' cannot minimise the makespan"):
        Scheduler(large("makespan"), "scatter")
    with pytest.raises(InputError, match="'asp' cannot minimise the cost"):
        Scheduler(large("cost"), "asp")
