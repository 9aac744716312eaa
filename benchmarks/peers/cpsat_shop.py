"""A job shop for CP-SAT: an interval for each operation, and no overlap on any machine."""

from collections import defaultdict

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_scheduling import run_model
from benchmarks.scheduling import Run
from dsap_rs.schedule import Schedule, Shop


def solve(shop: Shop, time_limit: float, seed: int, threads: int) -> Run:
    """The shortest makespan."""
    sat, routes = cp_model.CpModel(), list(shop.jobs.values())
    horizon = sum(operation.duration for operation in shop.operations)
    makespan = sat.new_int_var(0, horizon, "")
    starts = [[sat.new_int_var(0, horizon, "") for _ in route] for route in routes]
    spans = defaultdict(list)
    for route, times in zip(routes, starts, strict=True):
        for operation, start, following in zip(route, times, [*times[1:], makespan], strict=True):
            sat.add(following >= start + operation.duration)
            if operation.duration:
                span = sat.new_fixed_size_interval_var(start, operation.duration, "")
                spans[operation.machine].append(span)
    for on_machine in spans.values():
        sat.add_no_overlap(on_machine)
    sat.minimize(makespan)

    def schedule(solver: cp_model.CpSolver) -> Schedule:
        found = [[solver.value(start) for start in times] for times in starts]
        ends = (times[-1] + route[-1].duration for route, times in zip(routes, found, strict=True))
        return Schedule(found, max(ends))

    return run_model(sat, schedule, time_limit, seed, threads)
