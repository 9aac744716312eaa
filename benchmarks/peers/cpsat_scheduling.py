"""Runs OR-Tools CP-SAT on the model of a scheduling problem."""

import time
from collections.abc import Callable

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_solver import new_solver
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
    solver = new_solver(time_limit, seed, threads)
    if subsolver is not None:
        solver.parameters.subsolvers.append(subsolver)
    began = time.perf_counter()
    status = solver.solve(sat)
    seconds = time.perf_counter() - began
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Run(schedule(solver) if found else None, status == cp_model.OPTIMAL, seconds)
