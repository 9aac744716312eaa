"""The core trusts its input, so the bindings must refuse whatever would make it panic."""

from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from random import Random

import numpy as np
import pytest

from dsap_rs import Activity, Flow, Instance, Pin, Resource, Zone
from dsap_rs._native import (
    MAX_COST,
    MAX_DISTANCE,
    MAX_SIZE,
    Control,
    IdleStay,
    LocalSearch,
    Problem,
    Solution,
)
from dsap_rs.solve.catalogue import MOVES
from dsap_rs.solve.compile.compiled import Compiled
from solving import depot, workspace

REFUSAL = (ValueError, TypeError)
COLUMNS = {
    "activities": "start stop domain place_costs",
    "legs": "resource source target start stop domain may_wait successor",
    "prices": "distances per_distance per_move places rents rent_row elapsed",
    "move_limits": "places block ceiling",
    "pins": "leg place start stop",
    "demands": "activity start stop amounts",
    "limits": "measure places ceiling",
    "conflicts": "measure place other_measure other_place",
}
TABLES = ["exclusive", "domains", "units", "idle_amounts"]
TABLES += [f"{table}.{column}" for table, names in COLUMNS.items() for column in names.split()]
FLOWS = [[0, 2], [1]]
SITE = Instance(
    [
        workspace("W1", 0, capacity=9),
        workspace("W2", 1),
        depot("D1", 2, capacity=2),
        depot("D2", 3, rent=1),
    ],
    [Resource("R", count=2), "S"],
    [Activity("A", 1, 1, ["R", "S"]), Activity("B", 1, 2, ["R"]), Activity("C", 4, 4, ["R"])],
    wait_in_place=True,
    flows=[Flow("A", "C", 1)],
)
ARRAYS = Compiled(SITE).arrays
# The published methods refuse these.
ALL_RULES = Compiled(
    replace(SITE, zones=[Zone("Z", ["W1"], max_moves=9)], pins=[Pin("R#1", "D1", 3, 3)])
).arrays


def gfl(problem, flows=FLOWS, alpha=0.1, tenure=(1, 3, 2)):
    searches = [
        LocalSearch.vnd(list(MOVES)),
        LocalSearch.activity_moves(patience=5, tenure=tenure, with_m3=True),
    ]
    return problem.multistart(Control(iterations=1), flows, searches, alpha=alpha, elite=0)


def with_table(owner, path, values):
    name, _, column = path.partition(".")
    return replace(
        owner, **{name: with_table(getattr(owner, name), column, values) if column else values}
    )


def with_entry(arrays, table, index, value):
    changed = attrgetter(table)(arrays).copy()
    changed[index] = value
    return with_table(arrays, table, changed)


@pytest.fixture
def solution():
    return Problem(ARRAYS).complete(Control())


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize(
    "spoil",
    [lambda a: a[None], np.ndarray.tolist, lambda a: a.astype(float), lambda a: a[..., :0]],
    ids=["deeper", "list", "float", "empty"],
)
def test_tables_of_the_wrong_type_or_shape(table, spoil):
    arrays = with_table(ALL_RULES, table, spoil(attrgetter(table)(ALL_RULES)))
    with pytest.raises(REFUSAL):
        Problem(arrays)


def test_the_memory_order_of_tables_does_not_matter():
    arrays = ARRAYS
    for table in TABLES:
        arrays = with_table(arrays, table, np.asfortranarray(attrgetter(table)(ARRAYS)))
    assert gfl(Problem(arrays)).cost == gfl(Problem(ARRAYS)).cost


NUMBERED = ("activities", "legs", "demands", "conflicts", "pins")
INDICES = [
    at for at in TABLES if at.startswith(NUMBERED) and not at.endswith(("wait", "amounts", "or"))
]


@pytest.mark.parametrize(
    ("table", "index", "value"),
    [
        ("prices.distances", (0, 1), -1),
        ("prices.distances", (0, 1), MAX_DISTANCE + 1),
        ("prices.per_distance", 0, MAX_COST),
        ("prices.per_move", 0, MAX_COST),
        ("prices.places", (0, 0), 1),
        ("limits.ceiling", (0, 0), -1),
        ("limits.ceiling", (0, 0), MAX_SIZE + 1),
        ("limits.measure", 0, 99),
        ("domains", (0, 3), True),
        ("activities.stop", 0, 0),
        ("idle_amounts", (0, 0), -1),
        ("idle_amounts", (0, 0), MAX_SIZE),
        ("demands.amounts", (0, 0), MAX_SIZE),
        ("units", 0, 0),
        ("legs.successor", 0, 0),
        ("legs.successor", 0, 99),
        ("prices.rents", (1, 3), MAX_COST),
        ("prices.rent_row", 0, 99),
        ("prices.elapsed", 1, 99),
        ("move_limits.block", (0, 0), 99),
        *[(table, -1, value) for table in INDICES for value in (-1, 99)],
    ],
)
def test_entries_out_of_range(table, index, value):
    with pytest.raises(REFUSAL):
        Problem(with_entry(ALL_RULES, table, index, value))


def test_any_small_entry_is_refused_or_solved():
    random, solved = Random(0), 0
    for _ in range(600):
        arrays = replace(random.choice([ARRAYS, ALL_RULES]), idle_moves=random.random() < 0.5)
        for table in random.choices([at for at in TABLES if attrgetter(at)(arrays).size], k=2):
            index = tuple(map(random.randrange, attrgetter(table)(arrays).shape))
            arrays = with_entry(arrays, table, index, random.randrange(8))
        with suppress(ValueError):
            problem, run = Problem(arrays), Control(iterations=5)
            if start := problem.complete(run):
                problem.anneal(run, start)
                problem.prove(run, start.cost, branching=10**5, spreading=10**5, exact_amounts=True)
            solved += gfl(problem) is not None
    assert 0 < solved < 600


@pytest.mark.parametrize(
    "spoil",
    [
        lambda w, e, s: (w[1:], e, s),
        lambda w, e, s: ([2, *w[1:]], e, s),
        lambda w, e, s: (["W1", *w[1:]], e, s),
        lambda w, e, s: (w, e[1:], s),
        lambda w, e, s: (w, [e[1], *e[1:]], s),
        lambda w, e, s: (w, e[::-1], []),
        lambda w, e, s: (w, e, [(99, 2, 0, 1)]),
        lambda w, e, s: (w, e, [(s[0][0], 4, *s[0][2:])]),
        lambda w, e, s: (w, e, [(*s[0][:3], 99)]),
        lambda w, e, s: (w, e, [(*s[0][:3], s[0][2])]),
        lambda w, e, s: (w, e, [s[0], s[0]]),
        lambda w, e, s: (w, e, [s[0][:3]]),
    ],
)
def test_wrong_solutions(solution, spoil):
    def spoilt():
        rows = [stay.__getnewargs__() for stay in solution.stays]
        workspaces, ends, stays = spoil(solution.workspaces, solution.ends, rows)
        return Solution(workspaces, ends, [IdleStay(*stay) for stay in stays])

    with pytest.raises(REFUSAL):
        Problem(ARRAYS).complete(Control(), spoilt())
    with pytest.raises(REFUSAL):
        Problem(replace(ARRAYS, earlier=spoilt(), change_penalty=1))


def test_a_penalty_that_could_overflow(solution):
    with pytest.raises(ValueError, match="overflow"):
        Problem(replace(ARRAYS, earlier=solution, change_penalty=MAX_COST))


@pytest.mark.parametrize(
    "options",
    [
        {"flows": [[0, 2]]},
        {"flows": [[0, 2], [1, 1]]},
        {"flows": [[0], [1], [2]]},
        {"flows": [[0, 3], [1]]},
        {"alpha": float("nan")},
    ],
)
def test_wrong_arguments_to_gfl(options):
    with pytest.raises(REFUSAL):
        gfl(Problem(ARRAYS), **options)


@pytest.mark.parametrize(
    "options", [{"flows": [[2, 1, 0], []]}, {"tenure": (0, 0, 0)}, {"tenure": (9, 1, 1)}]
)
def test_odd_arguments_to_gfl_still_give_a_solution(options):
    assert None not in gfl(Problem(ARRAYS), **options).workspaces


@pytest.mark.parametrize("options", [{"threads": 0}, {"time_limit": float("nan")}, {"seed": "1"}])
def test_wrong_controls(options):
    with pytest.raises(REFUSAL):
        Control(**options)
