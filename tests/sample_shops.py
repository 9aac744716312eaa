"""Job shops for the tests."""

from pathlib import Path

from dsap_rs.schedule import Shop

WORKSHOP = Path(__file__).parents[1] / "instances" / "workshop"


def two_jobs():
    """Its optimum is 7: the gate is sawn first, since it has the longer weld."""
    routes = [("gate", "saw", 2), ("gate", "weld", 4), ("post", "saw", 3), ("post", "weld", 1)]
    return Shop(routes, name="two")


def taillard(jobs, machines, time_seed, machine_seed):
    """The generator of Taillard's "Benchmarks for basic scheduling problems" (1993)."""
    seeds = {"time": time_seed, "machine": machine_seed}

    def draw(stream, low, high):
        seeds[stream] = seeds[stream] * 16807 % (2**31 - 1)
        return low + seeds[stream] * (high - low + 1) // (2**31 - 1)

    operations = []
    for job in range(1, jobs + 1):
        route = list(range(1, machines + 1))
        for step in range(machines):
            other = draw("machine", step, machines - 1)
            route[step], route[other] = route[other], route[step]
        operations += [(f"J{job}", f"M{on}", draw("time", 1, 99)) for on in route]
    return Shop(operations)


def ta01():
    return taillard(15, 15, 840612802, 398197754)
