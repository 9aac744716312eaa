"""An instance's integer program as a file for any MIP solver."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations
from typing import Literal

from dsap_rs.errors import InputError
from dsap_rs.formats.atomic import check_file, write_texts
from dsap_rs.formats.classic_limits import added_rules
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import reporting
from dsap_rs.milp.program import Program, lp_lines, mps_lines, quoted
from dsap_rs.model import Activity, Instance, Location, Resource
from dsap_rs.model.instance import require_instance
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.model import CostModel
from dsap_rs.solve.exact.size import excess, too_large
from dsap_rs.solve.exact.stays import Labels

FORMULATIONS = ("stays", "published")

_WRITERS = {".lp": lp_lines, ".mps": mps_lines}
# More than is solved here, for those who have a stronger solver.
_MOST_VARIABLES = 2_000_000
_PARTIAL = "Each solution is a plan, but some plans may be no solution, so the optimum is no bound."


def write_model(
    instance: Instance,
    path: AnyPath,
    *,
    formulation: Literal["stays", "published"] = "stays",
) -> None:
    """Write an integer program whose optimum is the least cost, as an .lp or .mps file.

    Args:
        formulation: "stays" states every rule. "published" is the papers' linearised model.

    Raises:
        InputError: If the model is too large or cannot state the instance, or the writing fails.
    """
    require_instance(instance)
    if formulation not in FORMULATIONS:
        raise InputError(f"unknown formulation {formulation!r}; choose 'stays' or 'published'")
    check_model_path(path)
    with reporting(path, "written") as target:
        lines = _WRITERS[target.suffix.lower()]
        program, notes = _stays(instance) if formulation == "stays" else (_published(instance), [])
        if not program.costs:
            program.variable(0, "nothing")  # Neither format can do without a variable.
        title = f"dsap-rs, formulation '{formulation}' of {quoted(instance.name)}"
        write_texts({target: "\n".join([*lines(program, [title, *notes, *_legend(instance)]), ""])})


def check_model_path(path: AnyPath) -> None:
    """Raise now, before a model is built, the InputError that writing to this path would."""
    with reporting(path, "written") as target:
        if target.suffix.lower() not in _WRITERS:
            raise InputError("a model is written as .lp or .mps; end the name with one of them")
        check_file(target)


def _legend(instance: Instance) -> Iterator[str]:
    """What each label stands for, in lines that are safe as comments."""
    kinds: dict[str, Sequence[Activity | Location | Resource]]
    kinds = {"a": instance.activities, "l": instance.locations, "r": instance.resources}
    for letter, parts in kinds.items():
        for number, part in enumerate(parts, 1):
            yield f"{letter}{number} = {quoted(part.name)}"


def _stays(instance: Instance) -> tuple[Program, list[str]]:
    """The program, and what its reader must know."""
    compiled = Compiled(instance)
    _refuse(too_large(compiled, _MOST_VARIABLES))
    program = CostModel(compiled.arrays, Labels(compiled), compiled.user_prices).program
    return program, [] if compiled.states_every_plan else [_PARTIAL]


def _published(instance: Instance) -> Program:
    if rules := list(added_rules(instance)):
        remedy = "choose the formulation 'stays'"
        raise InputError(*(f"the published model cannot state {r}; {remedy}" for r in rules))
    places = len(instance.locations)
    of_one_resource = places * (places * (instance.periods - 1) + 1)
    _refuse(excess(len(instance.resources) * of_one_resource, _MOST_VARIABLES))
    return _PublishedModel(instance).program


def _refuse(excess_size: str | None) -> None:
    if excess_size:
        raise InputError(f"{excess_size}; export fewer periods, locations or resources")


class _PublishedModel:
    """The papers' linearised model, numbered as in section 3.1 of Costa's dissertation (2013)."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.program = instance, Program()
        self._places = dict(enumerate(instance.locations, 1))
        self._workspaces = [k for k, at in self._places.items() if at.kind == "workspace"]
        self._depots = [k for k, at in self._places.items() if at.kind == "depot"]
        self._resources = {resource.name: r for r, resource in enumerate(instance.resources, 1)}
        self._periods = range(1, instance.periods + 1)
        self._x = {
            (r, k, p): self.program.variable(1, f"x_r{r}_l{k}_p{p}")
            for r in self._resources.values()
            for k in self._places
            for p in self._periods
        }
        self._add_storage(self._add_activities())
        self._add_moves()

    def _add_activities(self) -> set[tuple[int, int]]:
        """Return the resources at work, each with the period."""
        program = self.program
        working: set[tuple[int, int]] = set()
        running: dict[tuple[int, int], dict[int, int]] = {}
        for j, activity in enumerate(self.instance.activities, 1):
            y = {w: program.variable(1, f"y_a{j}_l{w}") for w in self._workspaces}
            program.exactly(dict.fromkeys(y.values(), 1), 1, "eq4")
            spans = [(self._resources[n.name], *activity.span_of(n)) for n in activity.resources]
            for p in range(activity.start, activity.end + 1):
                needed = [r for r, first, last in spans if first <= p <= last]
                working.update((r, p) for r in needed)
                for w in self._workspaces:
                    running.setdefault((w, p), {})[y[w]] = 1
                    if needed:
                        present = {self._x[r, w, p]: 1 for r in needed}
                        program.exactly({**present, y[w]: -len(needed)}, 0, "eq6")
        for terms in running.values():
            program.at_most(terms, 1, "eq5")
        return working

    def _add_storage(self, working: set[tuple[int, int]]) -> None:
        program, x = self.program, self._x
        for p in self._periods:
            idle = [r for r in self._resources.values() if (r, p) not in working]
            for r in idle:
                program.exactly({x[r, s, p]: 1 for s in self._depots}, 1, "eq2")
                # As published, an idle resource may change depot.
                if not self.instance.idle_moves and p > 1 and (r, p - 1) not in working:
                    for s in self._depots:
                        program.exactly({x[r, s, p]: 1, x[r, s, p - 1]: -1}, 0, "stay")
            for s in self._depots if idle else ():
                if (capacity := self._places[s].capacity) is not None:
                    program.at_most({x[r, s, p]: 1 for r in idle}, int(capacity), "eq3")

    def _add_moves(self) -> None:
        for (k, source), (m, target) in permutations(self._places.items(), 2):
            distance = self.instance.distance(source.name, target.name)
            for r in self._resources.values():
                for p, following in pairwise(self._periods):
                    z = self.program.variable(1, f"z_r{r}_l{k}_l{m}_p{p}", distance)
                    here, there = self._x[r, k, p], self._x[r, m, following]
                    self.program.at_most({here: 1, there: 1, z: -1}, 1, "eq9")
                    self.program.at_most({here: -1, there: -1, z: 2}, 0, "eq10")
