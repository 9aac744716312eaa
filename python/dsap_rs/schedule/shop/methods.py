"""The methods for job shops: their table, their calls of the native module, and their answers."""

from collections.abc import Mapping, Sequence
from typing import cast

from dsap_rs._native import Control
from dsap_rs._native import Shop as NativeShop
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.search import Found, Kind, Search, machine_work
from dsap_rs.schedule.shop import rules
from dsap_rs.schedule.shop.model import Shop
from dsap_rs.schedule.shop.view import view
from dsap_rs.search.runner import Method, Parameter

METHODS = {
    "auto": Method("tabu search with path relinking; gives the best schedules", published=False),
    "vns": Method(
        "Rodrigues and others' variable neighbourhood search",
        parameters={
            "alpha": Parameter(0.2, "width of the candidate list: 0 is greedy, 1 blind", most=1),
            "neighbourhoods": Parameter(
                2, "shakes: a relocation, a swap, two of each and so on", least=1, most=1000
            ),
        },
    ),
}


def prepare(shop: Shop, method: str, parameters: Mapping[str, float]) -> Search:
    """Set up a method."""
    numbers: dict[str, int] = {}
    routes = [
        [(numbers.setdefault(each.machine, len(numbers)), each.duration) for each in route]
        for route in shop.jobs.values()
    ]
    compiled = NativeShop(routes)

    def run(control: Control) -> Found:
        if method == "vns":
            starts = compiled.vns(control, parameters["alpha"], int(parameters["neighbourhoods"]))
        else:
            starts = compiled.auto(control)
        return Found(starts, control.lower_bound)

    return Search(run, lambda makespan: makespan)


def _schedule(shop: Shop, found: Found) -> Schedule:
    """The whole schedule, with an activity for each operation that takes time."""
    jobs = rules.by_job(shop, cast("Sequence[Sequence[int]]", found.starts))
    visits = (visit for job in jobs for visit in job)
    timed = ((v.label, v.operation.job, v.operation.machine, v.start, v.end) for v in visits)
    resources, activities = machine_work(shop.machines, list(shop.jobs), timed)
    end = max(job[-1].end for job in jobs)
    return Schedule(found.starts, end, name=shop.name, resources=resources, activities=activities)


SHOP = Kind(METHODS, prepare, _schedule, rules.violations, rules.objective, view)
