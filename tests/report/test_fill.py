"""Random plans under all the rules: the tables against a count made period by period."""

from collections import Counter

import pytest

from brute_force import optimum
from dsap_rs import Solver, Zone
from dsap_rs.report.content import Content, tables
from random_instances import RULES, tiny_instance

pytestmark = pytest.mark.filterwarnings("ignore::dsap_rs.InputWarning")


@pytest.fixture(scope="module")
def contents():
    found = []
    for seed in range(120):
        instance = tiny_instance(seed, RULES if seed % 2 else RULES[seed % 5 :: 2])
        if optimum(instance) is not None:
            found.append(Content(instance, Solver(instance, threads=1).run(iterations=0).plan))
    assert len(found) >= 20
    return found


def counted(instance, plan, places, period):
    """The totals in some places, and the moves that touch them, by field and measure."""
    things = [a for a in instance.activities if a.start <= period <= a.end]
    things = [a for a in things if plan.activities[a.name] in places]
    totals = Counter({("max_activities", "activities"): len(things)})
    for resource in instance.resources:
        for stays in (plan.resources.get(unit, ()) for unit in resource.units):
            at = {p: stay.location for stay in stays for p in range(stay.start, stay.end + 1)}
            things += [resource] * (at.get(period) in places)
            if at:
                at |= {min(at) - 1: resource.origin, max(at) + 1: resource.destination}
            ends = {at.get(period - 1), at.get(period)}
            totals["max_moves", "moves"] += len(ends - {None}) == 2 and bool(ends & places)
    for thing in things:
        totals["capacity", "size"] += thing.size
        totals.update({("limits", load): amount for load, amount in thing.loads.items()})
    return totals


def test_every_fill_is_what_stands_there(contents):
    fields = set()
    for content in contents:
        instance, plan = content.instance, content.plan
        for fill in content.fills:
            holder = fill.holder
            places = set(holder.locations) if isinstance(holder, Zone) else {holder.name}
            per = holder.per if fill.field == "max_moves" else 1
            for first in range(1, instance.periods + 2, per):
                block = [counted(instance, plan, places, p) for p in range(first, first + per)]
                shown = sum(amount for start, end, amount in fill.spans if start <= first <= end)
                assert shown == pytest.approx(sum(each[fill.field, fill.measure] for each in block))
            fields |= {fill.field} if fill.spans else set()
    assert fields == {"capacity", "limits", "max_activities", "max_moves"}


def test_the_tables_account_for_the_whole_cost(contents):
    for content in contents:
        costs = [
            cell
            for table in tables(content, ())
            for row in table.rows
            for title, cell in zip(table.header, row, strict=True)
            if title in ("Cost", "Place cost", "Rent")
        ]
        assert sum(costs) == pytest.approx(content.plan.cost)
