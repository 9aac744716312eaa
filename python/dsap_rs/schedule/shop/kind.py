"""Job shops, as the scheduler sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from dsap_rs import _native
from dsap_rs.model import Activity, Resource
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.kind import Kind
from dsap_rs.schedule.search import Found, Search
from dsap_rs.schedule.shop import rules
from dsap_rs.schedule.shop.methods import METHODS
from dsap_rs.schedule.shop.model import Shop
from dsap_rs.schedule.shop.view import view


@dataclass(frozen=True)
class _Search:
    compiled: _native.Shop
    method: str
    parameters: Mapping[str, float]

    def run(self, control: _native.Control) -> Found:
        if self.method == "vns":
            alpha, count = self.parameters["alpha"], int(self.parameters["neighbourhoods"])
            starts = self.compiled.vns(control, alpha, count)
        else:
            starts = self.compiled.auto(control)
        return Found(starts, control.lower_bound)

    def user_cost(self, cost: int) -> float:
        return cost


def _prepare(shop: Shop, method: str, parameters: Mapping[str, float]) -> Search:
    numbers: dict[str, int] = {}
    routes = [
        [(numbers.setdefault(each.machine, len(numbers)), each.duration) for each in route]
        for route in shop.jobs.values()
    ]
    return _Search(_native.Shop(routes), method, parameters)


def _schedule(shop: Shop, found: Found) -> Schedule:
    jobs = rules.by_job(shop, cast("Sequence[Sequence[int]]", found.starts))
    pieces = {job: f"{job} workpiece" for job in shop.jobs}
    return Schedule(
        found.starts,
        max(job[-1].end for job in jobs),
        name=shop.name,
        resources=map(Resource, (*shop.machines, *pieces.values())),
        activities=(
            Activity(v.label, v.start + 1, v.end, [v.operation.machine, pieces[v.operation.job]])
            for job in jobs
            for v in job
            if v.end > v.start
        ),
    )


KIND = Kind(METHODS, _prepare, rules.breaches, _schedule, rules.makespan, view)
