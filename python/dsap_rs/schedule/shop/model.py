"""A job shop. An `Operation` accepts any values; `Shop` validates them together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.formats.json_document import SHOP_FORMAT
from dsap_rs.limits import JOBS_AND_MACHINES, LAST_PERIOD, OPERATIONS
from dsap_rs.model import fields
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.fields import NAME, optional, whole_number
from dsap_rs.model.frozen_map import FrozenMap
from dsap_rs.model.wording import Speller, item_problem, shown
from dsap_rs.schedule.problem import Problem

_SHOP_RULES = {"name": fields.TEXT, "operations": fields.LIST, "machines": fields.LIST}
_OPERATION_RULES = {
    "job": NAME,
    "machine": NAME,
    "duration": whole_number(0, LAST_PERIOD),
    "step": optional(whole_number(0, 10**9)),
    "name": optional(fields.TEXT),
}


@dataclass(frozen=True, slots=True, init=False)
class Operation:
    """One visit of a job to a machine. It runs without a break.

    Attributes:
        duration: In periods. With 0 it does not occupy the machine, nor wait for it.
        step: A job's operations run by rising step, or without steps in the order given.
        name: What is done, such as `Deburr`. It need not be unique.
    """

    job: str
    machine: str
    duration: int
    step: int | None
    name: str | None

    def __init__(
        self,
        job: str,
        machine: str,
        duration: SupportsIndex,
        *,
        step: SupportsIndex | None = None,
        name: str | None = None,
    ) -> None:
        set_field(self, "job", scalar(job))
        set_field(self, "machine", scalar(machine))
        set_field(self, "duration", whole(duration))
        set_field(self, "step", whole(step))
        set_field(self, "name", scalar(name))


@dataclass(frozen=True, init=False, repr=False)
class Shop(Problem):
    """Jobs whose last operation should end as soon as possible. It is always well formed.

    A job may skip a machine or return to one. A machine does one operation at a time.

    Attributes:
        operations: A (job, machine, duration) triple may be given for each.
        machines: Their names. By default those in the operations, in order of first mention.

    Raises:
        InputError: With every problem found.
    """

    _NOUN, _FORMAT = "a shop", SHOP_FORMAT

    operations: tuple[Operation, ...]
    machines: tuple[str, ...]
    name: str

    def __init__(
        self,
        operations: Iterable[Operation | tuple[str, str, SupportsIndex]],
        machines: Iterable[str] | None = None,
        *,
        name: str = "unnamed",
    ) -> None:
        set_field(self, "operations", sequence(operations, _as_operation))
        stated = _mentioned(self.operations) if machines is None else machines
        set_field(self, "machines", sequence(stated))
        set_field(self, "name", scalar(name))
        if problems := _problems(self):
            raise InputError(*problems)

    def __repr__(self) -> str:
        return f"<Shop {self.name!r}: {len(self.jobs)} jobs, {len(self.machines)} machines>"

    @cached_property
    def jobs(self) -> Mapping[str, tuple[Operation, ...]]:
        """Each job's operations in the order in which they run. A schedule's starts follow it."""
        routes: dict[str, list[Operation]] = {}
        for operation in self.operations:
            routes.setdefault(operation.job, []).append(operation)
        return FrozenMap(
            (job, tuple(sorted(route, key=lambda operation: operation.step or 0)))
            for job, route in routes.items()
        )


def _as_operation(given: Any) -> Any:
    values = given if isinstance(given, Operation) else sequence(given)
    return Operation(*values) if isinstance(values, tuple) and len(values) == 3 else given


def _mentioned(operations: Any) -> Iterable[str]:
    given = operations if isinstance(operations, tuple) else ()
    names = (each.machine for each in given if isinstance(each, Operation))
    return list(dict.fromkeys(filter(NAME.accepts, names)))


def _problems(shop: Shop) -> list[str]:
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
