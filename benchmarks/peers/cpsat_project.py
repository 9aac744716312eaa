"""A project for CP-SAT: intervals within their critical-path windows, and cumulative resources."""

from graphlib import TopologicalSorter

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_scheduling import run_model
from benchmarks.scheduling import Run
from dsap_rs.schedule import Project, Schedule
from dsap_rs.schedule.project.model import demand_rows, duration_rows, predecessor_lists


def solve(project: Project, time_limit: float, seed: int, threads: int) -> Run:
    """The shortest makespan, or under a deadline the least of whole, linear costs."""
    sat = cp_model.CpModel()
    [durations] = duration_rows(project)
    horizon = sum(durations) if project.deadline is None else project.deadline
    starts = [sat.new_int_var(*window, "") for window in _windows(project, horizon)]
    spans = [sat.new_fixed_size_interval_var(*p, "") for p in zip(starts, durations, strict=True)]
    for start, predecessors in zip(starts, predecessor_lists(project), strict=True):
        for before in predecessors:
            sat.add(start >= starts[before] + durations[before])
    columns = list(zip(*demand_rows(project), strict=True))
    capacities = []
    if project.deadline is None:
        end = sat.new_int_var(0, horizon, "")
        for start, duration in zip(starts, durations, strict=True):
            sat.add(end >= start + duration)
        # CP-SAT knows the makespan by an interval that takes everything from then on.
        length = sat.new_int_var(1, horizon + 1, "")
        spans.append(sat.new_interval_var(end, length, horizon + 1, ""))
        for pool, needs in zip(project.resources, columns, strict=True):
            sat.add_cumulative(spans, [*needs, pool.capacity or 0], pool.capacity or 0)
        sat.minimize(end)
    else:
        for needs in columns:
            work = sum(need * duration for need, duration in zip(needs, durations, strict=True))
            capacities.append(sat.new_int_var(-(-work // max(horizon, 1)), sum(needs), ""))
            sat.add_cumulative(spans, needs, capacities[-1])
        prices = [int(pool.cost_of(1)) for pool in project.resources]
        sat.minimize(cp_model.LinearExpr.weighted_sum(capacities, prices))

    def schedule(solver: cp_model.CpSolver) -> Schedule:
        times = [solver.value(start) for start in starts]
        if project.deadline is None:
            return Schedule(times, max(map(sum, zip(times, durations, strict=True))))
        chosen = [solver.value(capacity) for capacity in capacities]
        return Schedule(times, round(solver.objective_value), capacities=chosen)

    # With few threads, this finds cheaper capacities than the default search does.
    subsolver = None if project.deadline is None else "quick_restart_no_lp"
    return run_model(sat, schedule, time_limit, seed, threads, subsolver)


def _windows(project: Project, horizon: int) -> list[tuple[int, int]]:
    """The earliest and the latest start of each activity."""
    [durations], links = duration_rows(project), predecessor_lists(project)
    order = list(TopologicalSorter(dict(enumerate(links))).static_order())
    earliest, latest = [0] * len(order), [horizon - duration for duration in durations]
    for task in order:
        earliest[task] = max((earliest[i] + durations[i] for i in links[task]), default=0)
    for task in reversed(order):
        for before in links[task]:
            latest[before] = min(latest[before], latest[task] - durations[before])
    return list(zip(earliest, latest, strict=True))
