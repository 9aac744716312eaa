"""The core trusts its input, so the bindings must refuse whatever would make it panic."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from dsap_rs import Activity, Instance, Resource
from dsap_rs._native import MAX_COST, MAX_DISTANCE, MAX_SIZE, Control, Layout, LocalSearch, Problem
from dsap_rs.solve.catalogue import MOVES
from dsap_rs.solve.compile.compiled import Compiled
from solving import depot, workspace

REFUSAL = (ValueError, TypeError)
TABLES = ["distances", "capacity", "domains", "activities", "resources", "legs"]
FLOWS = [[0, 2], [1]]
ARRAYS = Compiled(
    Instance(
        [workspace("W1", 0), workspace("W2", 1), depot("D1", 2, capacity=2), depot("D2", 3)],
        [Resource("R", count=2), "S"],
        [Activity("A", 1, 1, ["R", "S"]), Activity("B", 1, 2, ["R"]), Activity("C", 4, 4, ["R"])],
    )
).arrays


def gfl(problem, flows=FLOWS, alpha=0.1, tenure=(1, 3, 2)):
    searches = [
        LocalSearch.vnd(list(MOVES)),
        LocalSearch.activity_moves(patience=5, tenure=tenure, with_m3=True),
    ]
    return problem.multistart(Control(iterations=1), flows, searches, alpha=alpha, elite=0)


def with_entry(arrays, table, index, value):
    changed = getattr(arrays, table).copy()
    changed[index] = value
    return replace(arrays, **{table: changed})


@pytest.fixture
def layout():
    return Problem(ARRAYS).complete(Control())[1]


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize(
    "spoil",
    [np.ravel, np.ndarray.tolist, lambda a: a.astype(float), lambda a: a[:, :0]],
    ids=["flat", "list", "float", "no columns"],
)
def test_tables_of_the_wrong_type_or_shape(table, spoil):
    arrays = replace(ARRAYS, **{table: spoil(getattr(ARRAYS, table))})
    with pytest.raises(REFUSAL):
        gfl(Problem(arrays))


def test_the_memory_order_of_tables_does_not_matter():
    by_column = {table: np.asfortranarray(getattr(ARRAYS, table)) for table in TABLES}
    assert gfl(Problem(replace(ARRAYS, **by_column)))[0] == gfl(Problem(ARRAYS))[0]


@pytest.mark.parametrize(
    ("table", "index", "value"),
    [
        ("distances", (0, 1), -1),
        ("distances", (0, 1), MAX_DISTANCE + 1),
        ("capacity", (0, 0), -1),
        ("capacity", (0, 0), MAX_SIZE + 1),
        ("domains", (0, 3), True),
        *[("activities", (0, column), 99) for column in range(3)],
        ("activities", (0, 1), 0),
        ("resources", (0, 0), 0),
        ("resources", (0, 0), MAX_SIZE),
        ("resources", (0, 1), MAX_COST),
        ("resources", (0, 2), MAX_COST),
        ("resources", (0, 3), 0),
        *[("legs", (-1, column), value) for column in range(6) for value in (-1, 99)],
    ],
)
def test_entries_out_of_range(table, index, value):
    with pytest.raises(REFUSAL):
        Problem(with_entry(ARRAYS, table, index, value))


def test_any_small_entry_is_refused_or_solved():
    random, solved = Random(0), 0
    for _ in range(600):
        arrays = replace(ARRAYS, idle_moves=random.random() < 0.5)
        for table in random.choices(TABLES, k=2):
            index = tuple(map(random.randrange, getattr(arrays, table).shape))
            arrays = with_entry(arrays, table, index, random.randrange(8))
        with suppress(ValueError):
            solved += gfl(Problem(arrays)) is not None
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
        lambda w, e, s: (w, e, [(s[0][0], 0, *s[0][2:])]),
        lambda w, e, s: (w, e, [(*s[0][:3], 99)]),
        lambda w, e, s: (w, e, [(*s[0][:3], s[0][2])]),
        lambda w, e, s: (w, e, [s[0], s[0]]),
        lambda w, e, s: (w, e, [s[0][:3]]),
    ],
)
def test_wrong_layouts(layout, spoil):
    parts = spoil(layout.workspaces, layout.ends, layout.stays)
    with pytest.raises(REFUSAL):
        Problem(ARRAYS).complete(Control(), Layout(*parts))
    with pytest.raises(REFUSAL):
        Problem(ARRAYS, Layout(*parts), 1)


def test_a_penalty_that_could_overflow(layout):
    with pytest.raises(ValueError, match="overflow"):
        Problem(ARRAYS, layout, MAX_COST)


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
def test_odd_arguments_to_gfl_still_give_a_layout(options):
    assert None not in gfl(Problem(ARRAYS), **options)[1].workspaces


@pytest.mark.parametrize("options", [{"threads": 0}, {"time_limit": float("nan")}, {"seed": "1"}])
def test_wrong_controls(options):
    with pytest.raises(REFUSAL):
        Control(**options)
