"""OR-Tools CP-SAT, set up alike for every model."""

from ortools.sat.python import cp_model


def new_solver(time_limit: float, seed: int, threads: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.random_seed = seed
    solver.parameters.num_workers = threads
    # Otherwise Ctrl-C would end the search early and pass for a full run.
    solver.parameters.catch_sigint_signal = False
    return solver
