"""The dissertation's three integer programs."""

from collections.abc import Callable, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

from dsap_rs.milp.program import Program
from dsap_rs.schedule.machine.native import ScaledJob

Setups = Sequence[Sequence[int]]


class Model(NamedTuple):
    """A program, and the way from its variables' values to the jobs' starts."""

    program: Program
    starts: Callable[[Sequence[int]], list[int]]


def by_successor(jobs: Sequence[ScaledJob], setups: Setups, horizon: int, dummies: int) -> Model:
    """MPLIM-G, with dummy jobs before and after the others, or MPLIM-BG, where one is both.

    The horizon serves as the big M.
    """
    program, size = Program(), len(jobs)
    real, first, last = range(size), size, size + dummies - 1
    durations = [job.duration for job in jobs] + [0] * dummies
    starts = [program.variable(horizon - p, f"s_{i}", whole=False) for i, p in enumerate(durations)]
    pairs = [(i, j) for i in (*real, first) for j in (*real, last) if i != j]
    follows = {(i, j): program.variable(1, f"y_{i}_{j}") for i, j in pairs}
    for (i, j), chosen in follows.items():
        if j != first:
            setup = setups[i][j] if max(i, j) < size else 0
            terms = {starts[i]: 1, starts[j]: -1, chosen: horizon + setup}
            program.at_most(terms, horizon - durations[i], "sequence")
    for i in (*real, first):
        program.exactly({follows[i, j]: 1 for j in (*real, last) if j != i}, 1, "successor")
    for j in (*real, last):
        program.exactly({follows[i, j]: 1 for i in (*real, first) if i != j}, 1, "predecessor")
    for index, job in enumerate(jobs):
        _charge(program, index, job, {starts[index]: 1}, horizon)
    return Model(program, lambda values: [values[starts[i]] for i in real])


def by_time(
    jobs: Sequence[ScaledJob], setups: Setups, horizon: int, allowed: Sequence[range]
) -> Model:
    """MPLIM-IT, in which each job starts at one of its `allowed` times."""
    program = Program()
    at = [{h: program.variable(1, f"x_{i}_{h}") for h in times} for i, times in enumerate(allowed)]
    for i, j in permutations(range(len(jobs)), 2):
        for time, chosen in at[i].items():
            if barred := _barred_starts(time, jobs[i].duration + setups[i][j], allowed[j]):
                program.at_most({chosen: 1} | {at[j][u]: 1 for u in barred}, 1, "sequence")
    for index, job in enumerate(jobs):
        program.exactly(dict.fromkeys(at[index].values(), 1), 1, "start")
        _charge(program, index, job, {x: time for time, x in at[index].items()}, horizon)
    return Model(
        program, lambda values: [sum(h * values[x] for h, x in times.items()) for times in at]
    )


def _barred_starts(time: int, length: int, allowed: range) -> range:
    """The allowed starts of one job that another, which takes `length` from `time`, rules out."""
    return range(max(time, allowed.start), min(time + length, allowed.stop))


def _charge(
    program: Program, index: int, job: ScaledJob, start: Mapping[int, int], horizon: int
) -> None:
    """Add a job's earliness and tardiness. Its start is a sum of variables."""
    early = program.variable(max(0, job.due_from), f"e_{index}", job.early, whole=False)
    late = program.variable(horizon - job.due_by, f"t_{index}", job.late, whole=False)
    negated = {variable: -factor for variable, factor in start.items()}
    program.at_most({**negated, early: -1}, job.duration - job.due_from, "earliness")
    program.at_most({**start, late: -1}, job.due_by - job.duration, "tardiness")
