"""A job shop. An `Operation` accepts any values; `Shop` validates them together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.fields import NAME
from dsap_rs.model.frozen_map import FrozenMap
from dsap_rs.schedule.kind import Problem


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

    _package = "shop"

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
        from dsap_rs.schedule.shop.validation import shop_problems

        set_field(self, "operations", sequence(operations, _as_operation))
        stated = _mentioned(self.operations) if machines is None else machines
        set_field(self, "machines", sequence(stated))
        set_field(self, "name", scalar(name))
        if problems := shop_problems(self):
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
