import dsap_rs
from dsap_rs.solve import exact
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.fares import scaled_fare
from dsap_rs.solve.exact.size import flow_count
from dsap_rs.solve.exact.stay_model import StayModel
from random_instances import tiny_instance


def flows(compiled):
    program = StayModel(compiled, scaled_fare(compiled.arrays)).program
    return sum(not column.whole for column in program.columns())


def test_the_estimate_is_never_too_low():
    for seed in range(100):
        compiled = Compiled(tiny_instance(seed))
        assert flow_count(compiled.arrays) >= flows(compiled)


def test_the_estimate_is_exact_under_the_classic_rules(costa):
    compiled = Compiled(costa)
    assert flow_count(compiled.arrays) == flows(compiled)


def test_only_a_large_site_is_refused(instances, site):
    assert exact.too_large(Compiled(site)) is None
    compiled = Compiled(dsap_rs.read(instances / "sites" / "m3.json"))
    reason = exact.too_large(compiled)
    assert f"{flow_count(compiled.arrays):,} variables; the limit is 1,000,000" in reason
