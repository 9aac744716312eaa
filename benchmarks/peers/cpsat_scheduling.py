"""Runs OR-Tools CP-SAT on the model of a scheduling problem."""

import time
from collections.abc import Callable

from ortools.sat.python import cp_model

from benchmarks.scheduling import Run
from dsap_rs.schedule import Schedule


def run_model(
    sat: cp_model.CpModel,
    schedule: Callable[[cp_model.CpSolver], Schedule],
    time_limit: float,
    seed: int,
    threads: int,
    subsolver: str | None = None,
) -> Run:
    """`schedule` reads the best solution from the solver. `subsolver` replaces its main search."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.random_seed = seed
    solver.parameters.num_workers = threads
    if subsolver is not None:
        solver.parameters.subsolvers.append(subsolver)
    # Otherwise Ctrl-C would end the search early and pass for a full run.
    solver.parameters.catch_sigint_signal = False
    began = time.perf_counter()
    status = solver.solve(sat)
    seconds = time.perf_counter() - began
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Run(schedule(solver) if found else None, status == cp_model.OPTIMAL, seconds)
