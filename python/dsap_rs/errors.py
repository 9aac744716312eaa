"""The errors that the package raises on purpose, the data that they carry, and its warning."""

from dataclasses import dataclass
from typing import Self

_PROBLEMS_SHOWN = 20


class Fault(str):
    """One mistake in the input. As text it is the message, `place: cause; remedy`.

    Attributes:
        cause: What is wrong.
        remedy: What to do about it. Empty where the cause says that already.
        path: The keys and positions that lead to the value, such as `("activities", 3, "end")`.
        place: Where it is, in words for a reader, such as `site.json: activities[3] ('Lift')`.
        other: For a name that is given twice, the path of the item that had it first.
    """

    cause: str
    remedy: str
    path: tuple[str | int, ...]
    place: str
    other: tuple[str | int, ...]

    def __new__(
        cls,
        cause: str,
        remedy: str = "",
        *path: str | int,
        place: str = "",
        other: tuple[str | int, ...] = (),
    ) -> Self:
        """Takes the path item by item: `Fault("end is too late", "end sooner", "end")`."""
        text = f"{cause}; {remedy}" if remedy else cause
        fault = super().__new__(cls, f"{place}: {text}" if place else text)
        fault.cause, fault.remedy, fault.path = cause, remedy, path
        fault.place, fault.other = place, other
        return fault

    def within(self, place: str, *path: str | int) -> "Fault":
        """The same fault as seen from further out: `place` and `path` go before its own."""
        place = ": ".join(filter(None, (place, self.place)))
        return Fault(self.cause, self.remedy, *path, *self.path, place=place, other=self.other)


def as_fault(problem: str) -> Fault:
    """A plain message becomes a fault that has only a cause."""
    return problem if isinstance(problem, Fault) else Fault(problem)


@dataclass(frozen=True, slots=True)
class Violation:
    """One way in which a plan breaks a rule. `str()` gives the message.

    Attributes:
        rule: The rule's name, such as "capacity". `docs/formats.md` lists them.
        who: The activities, units or resources concerned; at most 100 of those that fill a place.
        places: The locations concerned.
        periods: The first and last period in which the rule is broken, if it is one of time.
        amount: By how much, such as the size above a capacity; 1 where there is no measure.
    """

    rule: str
    message: str
    who: tuple[str, ...] = ()
    places: tuple[str, ...] = ()
    periods: tuple[int, int] | None = None
    amount: float = 1

    def __str__(self) -> str:
        return self.message


class DsapError(Exception):
    """The base of every error below."""


class _ProblemListError(DsapError):
    """Carries every problem found, so that one round of corrections is enough."""

    def __init__(self, *problems: object) -> None:
        super().__init__(*problems)
        self.problems = tuple(map(str, problems))

    def __str__(self) -> str:
        lines = list(self.problems[:_PROBLEMS_SHOWN])
        if len(self.problems) > len(lines):
            lines.append(f"and {len(self.problems) - len(lines)} more")
        return "\n".join(lines)


class InputError(_ProblemListError, ValueError):
    """A file, an instance or an argument is malformed.

    Attributes:
        problems: A message for each mistake, which says where and why.
        faults: The same as data, in the same order.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.faults = tuple(map(as_fault, problems))


class BrokenPlanError(_ProblemListError):
    """A plan breaks its instance's rules or misstates its cost.

    Attributes:
        problems: A message for each violation.
        violations: The same as data, in the same order. A schedule's check gives only messages.
    """

    def __init__(self, *problems: str | Violation) -> None:
        super().__init__(*problems)
        self.violations = tuple(each for each in problems if isinstance(each, Violation))


class NoPlanError(DsapError):
    """No feasible plan was found, though one may exist."""


class InfeasibleError(NoPlanError):
    """It is proved that no feasible plan exists."""


class InputWarning(UserWarning):
    """A file was read, but something in it was left out or assumed."""
