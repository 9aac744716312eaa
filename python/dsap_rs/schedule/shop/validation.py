"""Finds everything that is wrong with a shop, in one pass."""

from collections.abc import Iterator, Sequence

from dsap_rs.limits import JOBS_AND_MACHINES, LAST_PERIOD, OPERATIONS
from dsap_rs.model import fields
from dsap_rs.model.fields import NAME, optional, whole_number
from dsap_rs.model.wording import Speller, item_problem, shown
from dsap_rs.schedule.shop.model import Operation, Shop

_SHOP_RULES = {"name": fields.TEXT, "operations": fields.LIST, "machines": fields.LIST}
_OPERATION_RULES = {
    "job": NAME,
    "machine": NAME,
    "duration": whole_number(0, LAST_PERIOD),
    "step": optional(whole_number(0, 10**9)),
    "name": optional(fields.TEXT),
}


def shop_problems(shop: Shop) -> list[str]:
    """Each problem with its place, cause and remedy."""
    if problems := fields.complaints(shop, _SHOP_RULES):
        return problems
    if problems := list(OPERATIONS.problems(len(shop.operations))):
        return problems
    if not shop.operations:
        problems.append("operations is empty; add the work to be scheduled")
    problems += _machine_problems(shop.machines)
    for index, problem in _operation_problems(shop):
        job = getattr(shop.operations[index], "job", None)
        problems.append(item_problem("operations", index, job, problem))
    if not problems:
        jobs = len({each.job for each in shop.operations})
        problems += JOBS_AND_MACHINES.problems(jobs + len(shop.machines))
    if not problems and (total := sum(each.duration for each in shop.operations)) > LAST_PERIOD:
        problems.append(
            f"the durations add up to {total:,}, above {LAST_PERIOD:,}; use a longer unit of time"
        )
    return problems


def _machine_problems(machines: Sequence[str]) -> Iterator[str]:
    positions: dict[str, int] = {}
    for index, name in enumerate(machines):
        if not NAME.accepts(name):
            yield item_problem("machines", index, name, NAME.complaint("name", name))
        elif (first := positions.setdefault(name, index)) != index:
            problem = f"duplicate name, also that of machines[{first}]; rename one"
            yield item_problem("machines", index, name, problem)


def _operation_problems(shop: Shop) -> Iterator[tuple[int, str]]:
    machines = dict.fromkeys(filter(NAME.accepts, shop.machines))
    speller = Speller(machines)
    sound = []
    for index, operation in enumerate(shop.operations):
        if not isinstance(operation, Operation):
            yield index, f"{shown(operation)} is no operation; give its job, machine and duration"
            continue
        faults = fields.complaints(operation, _OPERATION_RULES)
        if NAME.accepts(name := operation.machine) and name not in machines:
            advice = speller.advice(name, "add it to machines")
            faults.append(f"machine: unknown machine {name!r}; {advice}")
        yield from ((index, fault) for fault in faults)
        if not faults:
            sound.append((index, operation))
    yield from _step_problems(sound)


def _step_problems(operations: Sequence[tuple[int, Operation]]) -> Iterator[tuple[int, str]]:
    numbered = {each.job for _, each in operations if each.step is not None}
    positions: dict[tuple[str, int], int] = {}
    for index, each in operations:
        if each.step is None:
            if each.job in numbered:
                yield index, f"step is missing; give one for all of {each.job!r}, or for none"
        elif positions.setdefault((each.job, each.step), index) != index:
            yield index, f"step {each.step} of {each.job!r} is given twice; renumber one"
