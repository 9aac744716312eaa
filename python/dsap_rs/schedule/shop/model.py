"""A job shop. An `Operation` accepts any values; `Shop` validates them together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

from dsap_rs.errors import Fault, InputError
from dsap_rs.formats.json_files import SHOP_FORMAT
from dsap_rs.limits import JOBS_AND_MACHINES, LAST_PERIOD, OPERATIONS
from dsap_rs.model.fields import (
    LIST,
    NAME,
    TEXT,
    complaints,
    declare,
    fill,
    optional,
    parts,
    rules_of,
    whole_number,
)
from dsap_rs.model.values import FrozenMap, sequence
from dsap_rs.model.wording import Speller, duplicate_name, item_problem, shown
from dsap_rs.schedule.problem import Problem, no_work

_DURATION = whole_number(0, LAST_PERIOD)
_STEP = optional(whole_number(0, 10**9))


@dataclass(frozen=True, slots=True, init=False)
class Operation:
    """One visit of a job to a machine. It runs without a break.

    With a `duration` of 0 it does not occupy the machine, nor wait for it. A job's operations run
    by rising `step`, or without steps in the order given.
    """

    job: str = declare(NAME, "the job that it belongs to")
    machine: str = declare(NAME, "the machine that does it")
    duration: int = declare(_DURATION, "in periods")
    step: int | None = declare(_STEP, "unique within the job")
    name: str | None = declare(optional(TEXT), "what is done; it need not be unique")

    def __init__(
        self,
        job: str,
        machine: str,
        duration: SupportsIndex,
        *,
        step: SupportsIndex | None = None,
        name: str | None = None,
    ) -> None:
        fill(Operation, locals())


@dataclass(frozen=True, init=False, repr=False)
class Shop(Problem):
    """Jobs whose last operation should end as soon as possible. It is always well formed.

    A job may skip a machine or return to one. A machine does one operation at a time.
    A (job, machine, duration) triple may be given for an operation. The machines are by default
    those in the operations, in order of first mention.

    Raises:
        InputError: With every problem found.
    """

    _NOUN, _FORMAT = "a shop", SHOP_FORMAT

    operations: tuple[Operation, ...] = declare(parts(Operation), "those of all jobs")
    machines: tuple[str, ...] = declare(LIST, "their names")
    name: str = declare(TEXT, "for the reader")

    def __init__(
        self,
        operations: Iterable[Operation | tuple[str, str, SupportsIndex]],
        machines: Iterable[str] | None = None,
        *,
        name: str = "unnamed",
    ) -> None:
        operations = sequence(operations, _as_operation)
        machines = _mentioned(operations) if machines is None else machines
        fill(Shop, locals())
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
    if problems := complaints(shop, rules_of(Shop)):
        return problems
    if problems := list(OPERATIONS.problems(len(shop.operations))):
        return problems
    if not shop.operations:
        problems.append(no_work("operations"))
    problems += _machine_problems(shop.machines)
    for index, problem in _operation_problems(shop):
        job = getattr(shop.operations[index], "job", None)
        problems.append(item_problem("operations", index, job, problem))
    if not problems:
        jobs = len({each.job for each in shop.operations})
        problems += JOBS_AND_MACHINES.problems(jobs + len(shop.machines))
    if not problems and (total := sum(each.duration for each in shop.operations)) > LAST_PERIOD:
        cause = f"the durations add up to {total:,}, above {LAST_PERIOD:,}"
        problems.append(Fault(cause, "use a longer unit of time"))
    return problems


def _machine_problems(machines: Sequence[str]) -> Iterator[str]:
    positions: dict[str, int] = {}
    for index, name in enumerate(machines):
        if not NAME.accepts(name):
            yield item_problem("machines", index, name, NAME.complaint("name", name))
        elif (first := positions.setdefault(name, index)) != index:
            problem = duplicate_name(f"machines[{first}]", "machines", first)
            yield item_problem("machines", index, name, problem)


def _operation_problems(shop: Shop) -> Iterator[tuple[int, str]]:
    machines = dict.fromkeys(filter(NAME.accepts, shop.machines))
    speller, rules = Speller(machines), rules_of(Operation)
    sound = []
    for index, operation in enumerate(shop.operations):
        if not isinstance(operation, Operation):
            remedy = "give its job, machine and duration"
            yield index, Fault(f"{shown(operation)} is no operation", remedy)
            continue
        faults = complaints(operation, rules)
        if NAME.accepts(name := operation.machine) and name not in machines:
            advice = speller.advice(name, "add it to machines")
            faults.append(Fault(f"unknown machine {name!r}", advice).within("machine", "machine"))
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
                remedy = f"give one for all of {each.job!r}, or for none"
                yield index, Fault("step is missing", remedy, "step")
        elif positions.setdefault((each.job, each.step), index) != index:
            cause = f"step {each.step} of {each.job!r} is given twice"
            yield index, Fault(cause, "renumber one", "step")
