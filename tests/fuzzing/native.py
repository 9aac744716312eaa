"""Calls each entry point of the native module with spoilt arguments."""

from dataclasses import asdict
from functools import cache, partial
from math import inf, nan
from types import SimpleNamespace

import numpy as np

from dsap_rs import _native
from dsap_rs._native import (
    Control,
    IdleStay,
    LocalSearch,
    Machine,
    Problem,
    Project,
    Shop,
    Solution,
)
from dsap_rs.schedule.project.methods import METHODS
from dsap_rs.search.runner import settings
from dsap_rs.solve.catalogue import MOVES
from dsap_rs.solve.compile.compiled import Compiled
from fuzzing import samples
from fuzzing.mutations import spoil_tree

SITES = ("YARD", "MATRIX", "CLASSIC", "HALL")
REFUSAL = (ValueError, TypeError, OverflowError)
# Near the ends of each integer type, and of each range that the bindings allow.
EDGES = [2**bits + step for bits in (15, 20, 29, 30, 32, 40, 61, 63) for step in (-1, 0)]
VALUES = [*range(-1, 9), *range(4), *EDGES, 2**64 - 1, 0.5, 1e300, None, True, "", [], inf, nan]


def case(arguments, call, random, _folder):
    """Whether the call was taken."""
    given = arguments(random)
    given["run"] = {"seed": 0, "threads": random.choice([1, 2]), "iterations": 2}
    for _ in range(random.choice([0, 1, 1, 1, 1, 2, 3])):
        key = random.choice(list(given))
        given[key] = spoil_tree(given[key], random, VALUES, numbers=VALUES)
    try:
        run = Control(**given.pop("run"), time_limit=0.05)
        call(run, random, **given)
    except REFUSAL:
        return False
    assert run.fraction >= 0
    return True


@cache
def _sound(sample):
    """Every array as a list under a name such as `legs.start`, its own type, and a solution."""
    if sample not in SITES:
        raise TypeError(sample)
    arrays = Compiled(getattr(samples, sample)).arrays
    found = Problem(arrays).complete(Control())
    tables = {}
    for name, value in asdict(arrays).items():
        columns = value.items() if isinstance(value, dict) else [("", value)]
        tables |= {f"{name}.{column}": np.asarray(values) for column, values in columns}
    stays = [list(stay.__getnewargs__()) for stay in found.stays]
    return tables, [found.workspaces, found.ends, stays]


def _space(options, random):
    sample = random.choice(SITES)
    tables, solution = _sound(sample)
    lists = {name: table.tolist() for name, table in tables.items() if table.size}
    return lists | {
        "solution": solution,
        "change_penalty.": random.choice([0, 0, 3]),
        "options": options(random),
        "sample": sample,
    }


def _on_problem(call, run, random, solution, options, sample, **lists):
    arrays = SimpleNamespace()
    for path, table in _sound(sample)[0].items():
        value, (name, column) = lists.get(path, table), path.split(".")
        owner = vars(arrays).setdefault(name, SimpleNamespace()) if column else arrays
        setattr(
            owner,
            column or name,
            np.array(value, table.dtype) if isinstance(value, list) else value,
        )
    workspaces, ends, stays = solution
    start = Solution(workspaces, ends, [IdleStay(*stay) for stay in stays])
    arrays.earlier = start if arrays.change_penalty else None
    call(Problem(arrays), run, start, random, **options)


def _with_tuples(value, depth):
    """Lists below that depth become tuples."""
    if not isinstance(value, list):
        return value
    items = [_with_tuples(item, depth - 1) for item in value]
    return items if depth > 0 else tuple(items)


def _complete(problem, run, start, random):
    problem.complete(run, random.choice([None, start]))


def _anneal(problem, run, start, _random, warm_up):
    problem.anneal(run, start, warm_up=warm_up)


def _pilot(problem, run, start, _random, seconds):
    problem.pilot(run, start, seconds)


def _prove(problem, run, _start, _random, ceiling, **efforts):
    problem.prove(run, ceiling, **efforts)


def _recipe(random):
    schedule = {"temperature": 9.0, "cooling": 0.5, "sweeps": 2, "idle_share": 0.5}
    name, search = random.choice(
        [
            ("vnd", {"moves": list(MOVES)}),
            ("best_moves", {"moves": random.sample(MOVES, 2), "patience": 3, "duration": 2}),
            ("activity_moves", {"patience": 3, "tenure": [1, 3, 2], "with_m3": True}),
            ("annealing", schedule | {"patience": 2, "by_period": random.random() < 0.5}),
        ]
    )
    first = random.choice(["fa1", "fa2", "rc", "gfa", "gfa1", "hgt", None, [[0, 1], [2]]])
    return {"first": first, "name": name, "search": search, "alpha": 0.5, "elite": 2}


def _multistart(problem, run, start, _random, first, name, search, **options):
    if name not in ("vnd", "best_moves", "activity_moves", "annealing"):
        raise TypeError(name)
    search = {key: tuple(at) if key == "tenure" else at for key, at in dict(search).items()}
    problem.multistart(run, first or start, [getattr(LocalSearch, name)(**search)], **options)


def _project(random):
    costs = {"steps": [[[1, 9]], [[2, 10], [5, 18]]], "deadline": 5}
    risks = [None, [4, None], [4, 0.1]]
    aim = random.choice([{"capacities": [1, 3]}, costs | {"risk": random.choice(risks)}])
    scenarios = [[0.75, [2, 2, 1, 0]], [0.25, [5, 2, 1, 0]]][: 2 if aim.get("risk") else 1]
    method = random.choice(["scatter", "msa", "msf"])
    return {
        "scenarios": scenarios,
        "needs": [[1, 2], [1, 0], [0, 3], [0, 0]],
        "predecessors": [[], [], [0], [1, 2]],
        "aim": aim,
        "options": {**settings(METHODS, "scatter", {}), "method": method},
    }


def _schedule(run, random, scenarios, needs, predecessors, aim, options):
    aim = dict(aim)
    aim["steps"] = _with_tuples(aim.get("steps"), depth=2)
    aim["risk"] = _with_tuples(aim.get("risk"), depth=0)
    project = Project(list(map(tuple, scenarios)), needs, predecessors, aim)
    if "capacities" in aim:
        more = [partial(project.generate, parallel=random.random() < 0.5)]
        more.append(lambda run: _native.asp(project, run, options))
    else:
        more = [lambda run: _native.size(project, run, options)]
    random.choice([project.auto, project.exact, *more])(run)


def _shop(run, random, routes, alpha, neighbourhoods):
    shop = Shop(_with_tuples(routes, depth=2))
    random.choice([shop.auto, lambda run: shop.vns(run, alpha, neighbourhoods)])(run)


def _machine(run, random, jobs, setups, order, options):
    machine = Machine(jobs, setups)
    machine.best_starts(order)
    random.choice([machine.auto, partial(machine.gpv, **options)])(run)


def _control(run, _random, seconds, cost, bound, time_limit):
    for control in (run, Control(time_limit=time_limit)):
        control.extend(seconds)
        control.record(cost)
        control.raise_lower_bound(bound)
        assert control.history or control.best is None
        assert control.remaining is None or control.remaining >= 0
        control.stop()
        assert control.is_over


def _of_space(call, options):
    return partial(case, partial(_space, options), partial(_on_problem, call))


_PROOF = {"ceiling": 10**6, "branching": 1000, "spreading": 1000, "exact_amounts": True}
_REPORTS = {"seconds": 0.5, "cost": 5, "bound": 2, "time_limit": 1.5}
_ROUTES = [[[0, 2], [1, 3], [2, 1]], [[1, 4], [0, 1]], [[2, 2], [0, 5], [1, 1]]]
_SHOP = {"routes": _ROUTES, "alpha": 0.2, "neighbourhoods": 2}
_MACHINE = {
    "jobs": [[3, 4, 6, 1, 2], [2, 3, 3, 1, 4], [1, 9, 12, 0, 1], [5, -2, 8, 2, 2]],
    "setups": [[0, 1, 2, 1], [3, 0, 1, 0], [1, 1, 0, 2], [2, 0, 4, 0]],
    "order": [1, 0, 3, 2],
    "options": {"gamma": 0.1, "patience": [2, 2, 2], "reduced": True},
}
TARGETS = {
    "native-complete": _of_space(_complete, lambda _: {}),
    "native-anneal": _of_space(_anneal, lambda random: {"warm_up": random.random() < 0.5}),
    "native-pilot": _of_space(_pilot, lambda _: {"seconds": 0.01}),
    "native-prove": _of_space(_prove, lambda _: _PROOF),
    "native-multistart": _of_space(_multistart, _recipe),
    "native-project": partial(case, _project, _schedule),
    "native-shop": partial(case, lambda _: dict(_SHOP), _shop),
    "native-machine": partial(case, lambda _: dict(_MACHINE), _machine),
    "native-control": partial(case, lambda _: dict(_REPORTS), _control),
}
