from collections import Counter

import dsap_rs
from dsap_rs import Activity, Instance, Resource
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.model import CostModel, Labels
from dsap_rs.solve.exact.pools import handovers
from dsap_rs.solve.exact.size import too_large, variable_count
from random_instances import mixed_instance, tiny_instance
from solving import depot, workspace


def estimate(compiled):
    return variable_count(compiled.arrays, list(handovers(compiled.arrays)))


def built(compiled):
    """The numbers of places, stocks and flows in the program."""
    program = CostModel(compiled.arrays, Labels(compiled), compiled.arrays.prices).program
    kinds = Counter(name.partition("_")[0] for name in program.names)
    return sum(kinds[kind] for kind in ("at", "idle", "go", "move"))


def test_the_estimate_is_never_too_low_and_seldom_far_too_high():
    cases = [Compiled(make(seed)) for make in (tiny_instance, mixed_instance) for seed in range(80)]
    estimates, counts = list(map(estimate, cases)), list(map(built, cases))
    assert all(high >= count for high, count in zip(estimates, counts, strict=True))
    assert sum(estimates) < 1.5 * sum(counts)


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
