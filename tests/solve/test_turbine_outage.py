import dsap_rs
from solving import solve


def test_the_example_site_is_solved_with_a_large_saving(instances, method):
    instance = dsap_rs.read(instances / "turbine-outage.json")
    result = solve(instance, method)
    assert dsap_rs.check(instance, result.plan) == result.cost < 0.8 * result.baseline_cost
