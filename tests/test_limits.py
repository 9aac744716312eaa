"""Past a limit comes a refusal, and within them a long horizon costs nothing."""

import json
import sys
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import dsap_rs
import oversized
from dsap_rs import Activity, Flow, InputError, Instance, Location, Resource, _native, limits
from dsap_rs.formats import json_files
from dsap_rs.formats.json_files import check_size
from dsap_rs.formats.tables.workbook import unpacked
from dsap_rs.limits import product_problems
from dsap_rs.model.wording import Speller
from dsap_rs.solve.compile.compiled import Compiled
from fuzzing.samples import MATRIX

QUICK = [title for title, (_, _, is_slow) in oversized.CASES.items() if not is_slow]


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_refusals_under_a_memory_cap():
    outcomes, _, peak = oversized.run(QUICK)
    for title, (code, complaint) in outcomes.items():
        assert code == 2, title
        assert oversized.CASES[title][1] in complaint, title
    assert peak < 300


def test_a_part_is_unpacked_only_to_its_stated_size(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    oversized.understated(20)
    assert len(unpacked(Path("a.xlsx").read_bytes())) < 100_000


def test_the_limit_itself_is_allowed():
    places = [Location(f"D{n}", "depot", 0, 0) for n in range(limits.LOCATIONS.most + 1)]
    assert Instance(places[1:], [Resource("R", limits.UNITS.most)], [], periods=limits.LAST_PERIOD)
    with pytest.raises(InputError, match="2,001 locations"):
        Instance(places, [], [], periods=1)


def test_flows_and_place_costs_are_limited(monkeypatch):
    places = [Location(name, "workspace", 0, 0) for name in "VW"]
    work = [Activity(name, 1, 1, place_costs={"V": 1, "W": 2}) for name in "AB"]
    with pytest.raises(InputError, match="1,000,001 flows"):
        Instance(places, [], work, flows=[Flow("A", "B", 1)] * (limits.FLOWS.most + 1))
    monkeypatch.setattr(limits, "PLACE_COSTS", replace(limits.PLACE_COSTS, most=3))
    with pytest.raises(InputError, match="4 place costs"):
        Instance(places, [], work)


@pytest.mark.parametrize(
    "fields",
    [{"on_site": range(1, 10**12)}, {"size": Fraction(10**400)}, {"count": 10**5000}],
    ids=["range", "fraction", "digits"],
)
def test_huge_python_values_are_refused_like_any_other(fields):
    with pytest.raises(InputError, match=f"{next(iter(fields))} must be"):
        Instance([Location("D", "depot", 0, 0)], [Resource("R", **fields)], [], periods=1)


def test_long_names_use_up_the_budget_for_suggestions():
    names = [f"{n} {'ab' * 450}" for n in range(1000)]
    assert Speller(names[:2]).advice(names[1] + "c", "none").startswith("did you mean '1 ")
    assert Speller(names).advice(names[1] + "c", "none") == "none"


def test_the_native_module_refuses_what_the_fuzzer_found():
    project = _native.Project([(1.0, [1])], [[1]], [[]], {"capacities": [1]})
    for method in (_native.asp, _native.size):
        with pytest.raises(ValueError, match="malformed"):
            method(project, _native.Control(), {})
    with pytest.raises(ValueError, match="neighbourhoods"):
        _native.Shop([[(0, 1)]]).vns(_native.Control(), 0.5, 2**64 - 1)
    with pytest.raises(ValueError, match="iterations"):
        _native.Control(threads=2, iterations=2**64 - 1)


def test_ten_times_the_largest_benchmark_leaves_room():
    # l3 has 320 locations, 480 units, and in 200 periods 8,512 activities of 2 or 3 needs.
    assert not list(product_problems(320, 480, 30 * 8512, 30 * 8512 * 3, 30 * 200))


def test_the_docs_state_every_limit():
    page = (Path(__file__).parents[1] / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    rows = [row for row in page.splitlines() if row.startswith("|")]
    for limit in stated:
        assert any(limit.noun in row and f"| {limit.most:,} " in row for row in rows), limit


def test_json_is_measured_no_further_than_its_first_value_too_many(monkeypatch):
    monkeypatch.setattr(json_files, "_PIECE", 10)
    monkeypatch.setattr(limits, "VALUES", limits.Limit(100, "values", "trim it"))
    check_size(json.dumps([0] * 100))
    with pytest.raises(InputError, match=r"so far has 10\d values"):
        check_size(json.dumps([0] * 10_000))


@pytest.mark.parametrize("piece", [1, 2, 7, 2**20])
def test_nesting_is_measured_outside_strings(piece, monkeypatch):
    monkeypatch.setattr(json_files, "_PIECE", piece)
    random = Random(0)
    for depth in [*range(60, 70)] * 20:
        value = None
        for _ in range(depth):
            text = "".join(random.choices('[]{}"\\,é', k=random.randrange(6)))
            value = random.choice([[text, value, text], {text: value}])
        text = json.dumps(value, ensure_ascii=random.random() < 0.5)
        if depth <= limits.NESTING.most:
            check_size(text)
        else:
            with pytest.raises(InputError, match=f"has {depth} levels"):
                check_size(text)


def stretched(instance, factor):
    """Every period becomes `factor` periods."""

    def span(first, last):
        return (first - 1) * factor + 1, last * factor

    def timed(part):
        start, end = span(part.start, part.end) if part.start else (None, None)
        return replace(part, start=start, end=end)

    return replace(
        instance,
        locations=[replace(at, closed=[span(*r) for r in at.closed]) for at in instance.locations],
        resources=[replace(r, on_site=r.on_site and span(*r.on_site)) for r in instance.resources],
        activities=[
            replace(timed(job), resources=map(timed, job.resources)) for job in instance.activities
        ],
        periods=instance.periods * factor,
        period_labels=None,
    )


@pytest.mark.parametrize("idle_moves", [False, True])
@pytest.mark.parametrize("method", ["auto", "hgt"])
def test_a_billion_quiet_periods_take_no_memory(method, idle_moves, tmp_path):
    def whole_run(instance):
        result = dsap_rs.Solver(instance, method, threads=1).run(iterations=5, bound_time=0.05)
        assert dsap_rs.check(instance, result.plan) == result.cost
        for extension in ("html", "xlsx", "csv"):
            dsap_rs.Report(result).write(tmp_path / f"report.{extension}")
        dsap_rs.write(instance, tmp_path / "instance.xlsx")

    short = replace(MATRIX, idle_moves=idle_moves)
    whole_run(short)
    tracemalloc.start()
    try:
        whole_run(stretched(short, limits.LAST_PERIOD // short.periods))
        assert tracemalloc.get_traced_memory()[1] < 20 * 2**20
    finally:
        tracemalloc.stop()
    assert max(path.stat().st_size for path in tmp_path.iterdir()) < 200_000


def test_idle_moves_do_not_multiply_a_sparse_horizon_by_the_depots():
    size = 201
    places = [Location("W", "workspace"), *(Location(f"D{n}", "depot") for n in range(1, size))]
    # Squared, so that every depot is a short cut.
    distances = [[(a - b) ** 2 for b in range(size)] for a in range(size)]
    jobs = [Activity(f"A{n}", 1000 * n, 1000 * n + 500, ["R"]) for n in range(1, 1001)]
    compiled = Compiled(Instance(places, ["R"], jobs, distances=distances, idle_moves=True))
    assert compiled.arrays.periods * len(compiled.depots) <= limits.LOCATION_INTERVALS.most
    assert not compiled.states_every_plan
