"""OR-Tools CP-SAT, given a Boolean for each stay and place, and one of two models of travel."""

import time
from collections.abc import Callable, Iterator

from ortools.sat.python import cp_model

from benchmarks.peers import Outcome
from benchmarks.peers.cpsat_solver import new_solver
from benchmarks.peers.stays import StayModel

Choices = list[dict[int, cp_model.IntVar]]
Travel = Callable[[cp_model.CpModel, StayModel, Choices], Iterator[cp_model.LinearExprT]]


def solve(model: StayModel, time_limit: float, seed: int, threads: int) -> Outcome:
    """With the compact model if the site is a grid, and else with flows."""
    travel = _travel_on_grid if _is_grid(model) else _travel_by_flows
    return _solve(model, travel, time_limit, seed, threads)


def solve_with_flows(model: StayModel, time_limit: float, seed: int, threads: int) -> Outcome:
    """With the model that HiGHS gets: far larger, but with a tighter relaxation."""
    return _solve(model, _travel_by_flows, time_limit, seed, threads)


class _Recorder(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.began = time.perf_counter()
        self.incumbents: list[tuple[float, float]] = []

    def on_solution_callback(self) -> None:
        self.incumbents.append((time.perf_counter() - self.began, round(self.objective_value)))


def _solve(model: StayModel, travel: Travel, time_limit: float, seed: int, threads: int) -> Outcome:
    sat = cp_model.CpModel()
    at = [{place: sat.new_bool_var("") for place in stay.places} for stay in model.stays]
    for choice in at:
        sat.add_exactly_one(choice.values())
    for place, crowd, room in model.capacity_limits():
        sat.add(sum(at[stay][place] for stay in crowd) <= room)
    sat.minimize(sum(travel(sat, model, at)))

    solver = new_solver(time_limit, seed, threads)
    recorder = _Recorder()
    status = solver.solve(sat, recorder)
    seconds = time.perf_counter() - recorder.began
    plan = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        places = [place for choice in at for place, x in choice.items() if solver.value(x)]
        plan = model.to_plan(places, round(solver.objective_value))
    return Outcome(plan, status == cp_model.OPTIMAL, seconds, recorder.incumbents)


def _is_grid(model: StayModel) -> bool:
    instance = model.instance
    whole = all(isinstance(p.x, int) and isinstance(p.y, int) for p in instance.locations)
    return whole and instance.distances is None and instance.metric == "manhattan"


def _travel_on_grid(
    sat: cp_model.CpModel, model: StayModel, at: Choices
) -> Iterator[cp_model.LinearExprT]:
    """Each stay has two coordinates, and a transfer costs their absolute differences."""
    axes = [[getattr(place, axis) for place in model.instance.locations] for axis in "xy"]
    points = [[_coordinate(sat, choice, axis) for axis in axes] for choice in at]
    for (source, target), resources in model.transfers.items():
        lengths = [model.distances[a][b] for a in at[source] for b in at[target]]
        steps = [sat.new_int_var(0, max(lengths), "") for _ in axes]
        for step, start, end in zip(steps, points[source], points[target], strict=True):
            sat.add_abs_equality(step, end - start)
        length = sat.new_int_var(min(lengths), max(lengths), "")
        sat.add(length == sum(steps))
        yield resources * length


def _coordinate(
    sat: cp_model.CpModel, choice: dict[int, cp_model.IntVar], axis: list[int]
) -> cp_model.IntVar:
    values = cp_model.Domain.from_values([axis[place] for place in choice])
    coordinate = sat.new_int_var_from_domain(values, "")
    sat.add(coordinate == sum(axis[place] * chosen for place, chosen in choice.items()))
    return coordinate


def _travel_by_flows(
    sat: cp_model.CpModel, model: StayModel, at: Choices
) -> Iterator[cp_model.LinearExprT]:
    """Each transfer has a Boolean for every pair of places."""
    for (source, target), resources in model.transfers.items():
        flow = {(a, b): sat.new_bool_var("") for a in at[source] for b in at[target]}
        for a, leaves in at[source].items():
            sat.add(sum(flow[a, b] for b in at[target]) == leaves)
        for b, arrives in at[target].items():
            sat.add(sum(flow[a, b] for a in at[source]) == arrives)
        yield resources * sum(model.distances[a][b] * used for (a, b), used in flow.items())
