from collections import Counter

import numpy as np
import pytest

import dsap_rs
from dsap_rs import Activity, Instance, Resource, Separation, Zone
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.model import CostModel
from dsap_rs.solve.exact.pools import handovers
from dsap_rs.solve.exact.size import coefficient_count, too_large, variable_count
from dsap_rs.solve.exact.stays import Labels
from random_instances import mixed_instance, tiny_instance
from solving import depot, workspace
from verdicts import pool_instance


def counted_parts(compiled):
    arrays = compiled.arrays
    return arrays, np.arange(len(arrays.activities)), list(handovers(arrays))


def estimate(compiled):
    return variable_count(*counted_parts(compiled))


def program_of(compiled):
    return CostModel(compiled.arrays, Labels(compiled), compiled.arrays.prices).program


def built(compiled):
    """The numbers of places, stocks, flows and steps of paths in the program."""
    kinds = Counter(name.partition("_")[0] for name in program_of(compiled).names)
    return sum(kinds[kind] for kind in ("at", "idle", "go", "move", "unit"))


@pytest.mark.parametrize("make", [tiny_instance, mixed_instance, pool_instance])
def test_the_estimate_is_never_too_low_and_seldom_far_too_high(make):
    cases = [Compiled(make(seed)) for seed in range(80)]
    estimates, counts = list(map(estimate, cases)), list(map(built, cases))
    assert all(high >= count for high, count in zip(estimates, counts, strict=True))
    assert sum(estimates) < 1.5 * sum(counts)


def test_the_coefficients_of_many_zones_and_separations_are_counted():
    depots = [depot(f"D{n}", n) for n in range(12)]
    names = [at.name for at in depots]
    instance = Instance(
        [workspace("W", 0), *depots],
        [Resource(f"R{n}", 2, on_site=(n, n + 20), tags=["ab"[n % 2]]) for n in range(1, 20)],
        [Activity("A", 1, 40)],
        zones=[Zone(f"Z{n}", names[n:], capacity=9) for n in range(10)],
        separations=[Separation(("a", "b"), 5)],
    )
    compiled = Compiled(instance)
    rows = (r for r in program_of(compiled).rows if r.kind in ("limit", "conflict", "present"))
    assert coefficient_count(*counted_parts(compiled), 0) >= sum(len(row.terms) for row in rows)


def test_the_estimate_is_exact_under_the_classic_rules(costa):
    compiled = Compiled(costa)
    assert estimate(compiled) == built(compiled)


def test_only_a_large_site_is_refused(instances, site):
    assert too_large(Compiled(site)) is None
    compiled = Compiled(dsap_rs.read(instances / "sites" / "m3.json"))
    assert f"{estimate(compiled):,} variables; the limit is 1,000,000" in too_large(compiled)


def test_few_variables_in_very_many_rows_are_refused_too():
    count = 400
    resources = [Resource(f"R{n}", on_site=(n, n + count)) for n in range(1, count)]
    places = [workspace("W", 0), depot("D", 1, capacity=count - 2)]
    compiled = Compiled(Instance(places, resources, [Activity("A", 1, 2 * count)]))
    assert "coefficients" in too_large(compiled, most=estimate(compiled))
