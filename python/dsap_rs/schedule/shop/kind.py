"""Job shops, as the scheduler sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import cast

from dsap_rs import _native
from dsap_rs.formats.json_document import SHOP_FORMAT
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.kind import Kind
from dsap_rs.schedule.search import Found, Search
from dsap_rs.schedule.shop import rules
from dsap_rs.schedule.shop.methods import METHODS
from dsap_rs.schedule.shop.model import Shop
from dsap_rs.schedule.shop.view import view
from dsap_rs.schedule.workpieces import machine_work
from dsap_rs.schedule.writing import json_text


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
    visits = (visit for job in jobs for visit in job)
    timed = ((v.label, v.operation.job, v.operation.machine, v.start, v.end) for v in visits)
    resources, activities = machine_work(shop.machines, list(shop.jobs), timed)
    end = max(job[-1].end for job in jobs)
    return Schedule(found.starts, end, name=shop.name, resources=resources, activities=activities)


_WRITERS = {".json": partial(json_text, SHOP_FORMAT)}
KIND = Kind(METHODS, _prepare, rules.breaches, _schedule, rules.makespan, view, _WRITERS)
