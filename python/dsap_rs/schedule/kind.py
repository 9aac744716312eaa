"""What the scheduler, the check and the outputs need from each kind of problem.

A kind is a package here whose module `kind` has a `KIND`, and whose problems derive from
`Problem` and name that package.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from dsap_rs.errors import InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import pick_handler, reporting
from dsap_rs.model.wording import shown

if TYPE_CHECKING:
    from dsap_rs.model.schedule import Schedule
    from dsap_rs.schedule.search import Found, Search
    from dsap_rs.schedule.view import View
    from dsap_rs.search.methods import Method


class Problem:
    """Something to be scheduled."""

    _package: ClassVar[str]
    name: str

    def write(self, path: AnyPath) -> None:
        """Save it as .json, or a machine also in the benchmark format as .dat.

        Raises:
            InputError: If the format is unknown or cannot hold the names, or the writing fails.
        """
        with reporting(path, "written") as target:
            text = pick_handler(target, kind_of(self).writers, f"a {self._package} is written as")
            atomic.write_texts({target: text(self)})


P = TypeVar("P", bound=Problem)


@dataclass(frozen=True)
class Kind(Generic[P]):
    """The parts of one kind.

    Attributes:
        methods: By name, including "auto".
        prepare: Sets up a method, by name, with all its parameters. It raises InputError or
            InfeasibleError for a problem that the method cannot take.
        breaches: Each rule that a schedule breaks, in words. It trusts nothing but the problem.
        schedule: The whole schedule behind a method's answer, with its true objective.
        objective: The true objective of a schedule that breaks no rule.
        view: What to show of a schedule that breaks no rule.
        writers: By extension, what gives the text of a problem's file.
    """

    methods: Mapping[str, "Method"]
    prepare: Callable[[P, str, Mapping[str, float]], "Search"]
    breaches: Callable[[P, "Schedule"], Iterable[str]]
    schedule: Callable[[P, "Found"], "Schedule"]
    objective: Callable[[P, "Schedule"], float]
    view: Callable[[P, "Schedule"], "View"]
    writers: Mapping[str, Callable[[P], str]]


def kind_of(problem: Problem) -> Kind[Any]:
    """The kind that a caller's problem is of."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem must be a Project, a Machine or a Shop, not {shown(problem)}; "
            "read_project, read_machine and read_shop read them from files"
        )
    kind: Kind[Any] = import_module(f"dsap_rs.schedule.{problem._package}.kind").KIND
    return kind
