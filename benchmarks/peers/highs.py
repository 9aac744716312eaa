"""HiGHS, given a binary for each stay and place, and a transportation problem for each transfer."""

import time

import highspy

from benchmarks.peers import Outcome
from benchmarks.peers.stays import StayModel

Choices = list[dict[int, highspy.highs_var]]


def solve(model: StayModel, time_limit: float, seed: int, threads: int) -> Outcome:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", float(time_limit))
    highs.setOptionValue("random_seed", seed)
    highs.setOptionValue("threads", threads)
    highs.setOptionValue("parallel", "on" if threads > 1 else "off")
    highs.setOptionValue("mip_rel_gap", 0.0)
    at = _formulate(highs, model)
    incumbents: list[tuple[float, float]] = []

    def record(event: highspy.HighsCallbackEvent) -> None:
        cost = round(event.data_out.objective_function_value)
        incumbents.append((time.perf_counter() - began, cost))

    highs.cbMipImprovingSolution.subscribe(record)
    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    solution, plan = highs.getSolution(), None
    if solution.value_valid:
        values = solution.col_value
        places = [place for choice in at for place, x in choice.items() if values[x.index] > 0.5]
        plan = model.to_plan(places, round(highs.getObjectiveValue()))
    proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Outcome(plan, proved, seconds, incumbents)


def _formulate(highs: highspy.Highs, model: StayModel) -> Choices:
    at = [{place: highs.addBinary() for place in stay.places} for stay in model.stays]
    for choice in at:
        highs.addConstr(highs.qsum(choice.values()) == 1)
    for place, crowd, room in model.capacity_limits():
        highs.addConstr(highs.qsum(at[stay][place] for stay in crowd) <= room)
    for (source, target), resources in model.transfers.items():
        flow = {
            (a, b): highs.addVariable(0, 1, resources * model.distances[a][b])
            for a in at[source]
            for b in at[target]
        }
        for a, leaves in at[source].items():
            highs.addConstr(highs.qsum(flow[a, b] for b in at[target]) == leaves)
        for b, arrives in at[target].items():
            highs.addConstr(highs.qsum(flow[a, b] for a in at[source]) == arrives)
    return at
