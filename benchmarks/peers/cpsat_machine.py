"""A machine for CP-SAT: intervals that do not overlap, and a circuit for any setups."""

from itertools import pairwise, permutations

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_scheduling import run_model
from benchmarks.scheduling import Run
from dsap_rs.schedule import Machine, Schedule
from dsap_rs.schedule.machine.model import horizon, setup_matrix
from dsap_rs.schedule.machine.rules import objective


def solve(machine: Machine, time_limit: float, seed: int, threads: int) -> Run:
    """It starts from the jobs in order of due date, as `auto` does."""
    sat, jobs, setups = cp_model.CpModel(), machine.jobs, setup_matrix(machine)
    size, latest = len(jobs), horizon(machine)
    first_order = sorted(range(size), key=lambda i: jobs[i].due_by)
    first_starts = _packed(machine, first_order)
    starts, spans, costs = [], [], []
    for i, (job, hint) in enumerate(zip(jobs, first_starts, strict=True)):
        start = sat.new_int_var(0, latest - job.duration, "")
        starts.append(start)
        sat.add_hint(start, hint)
        # Whichever job comes next, it waits for at least the shortest setup.
        shortest = min((setups[i][j] for j in range(size) if j != i), default=0)
        spans.append(sat.new_fixed_size_interval_var(start, job.duration + shortest, ""))
        for weight, sign, due in (
            (job.earliness_cost, -1, job.due_from),
            (job.tardiness_cost, 1, job.due_by),
        ):
            miss = sat.new_int_var(0, latest + abs(due), "")
            sat.add(miss >= sign * (start + job.duration - due))
            sat.add_hint(miss, max(0, sign * (hint + job.duration - due)))
            costs.append(weight * miss)
    sat.add_no_overlap(spans)
    if any(map(any, setups)):
        following = dict(zip([size, *first_order], [*first_order, size], strict=True))
        arcs = [(i, j, sat.new_bool_var("")) for i, j in permutations(range(size + 1), 2)]
        for i, j, chosen in arcs:
            sat.add_hint(chosen, following[i] == j)
            if size not in (i, j):
                gap = jobs[i].duration + setups[i][j]
                sat.add(starts[j] >= starts[i] + gap).only_enforce_if(chosen)
        sat.add_circuit(arcs)
    sat.minimize(sum(costs))

    def schedule(solver: cp_model.CpSolver) -> Schedule:
        # The solver's own objective may count more earliness or tardiness than there is.
        times = [solver.value(start) for start in starts]
        return Schedule(times, objective(machine, Schedule(times, 0)))

    return run_model(sat, schedule, time_limit, seed, threads)


def _packed(machine: Machine, order: list[int]) -> list[int]:
    """Each job's start if the machine is never idle."""
    starts = [0] * len(order)
    for before, after in pairwise(order):
        gap = machine.jobs[before].duration + setup_matrix(machine)[before][after]
        starts[after] = starts[before] + gap
    return starts
