"""Solves one of the integer programs in a child process, to beat or prove GPV's schedule."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from dsap_rs._native import Control
from dsap_rs.errors import InputError
from dsap_rs.milp.improving import improvements
from dsap_rs.schedule.machine import programs
from dsap_rs.schedule.machine.model import Machine
from dsap_rs.schedule.machine.native import Compiled, ScaledJob
from dsap_rs.schedule.machine.rules import in_order
from dsap_rs.schedule.machine.triangle import short_cuts
from dsap_rs.schedule.search import Found
from dsap_rs.search.isolation import isolated

_Builder = Callable[[], programs.Model]

_MOST_JOBS = 150
# A greater big M would drown in the solver's tolerances.
_LONGEST_HORIZON = 10**6
_MOST_TERMS = 3 * 10**6


class Exact:
    """`milp-g`, `milp-bg` or `milp-it`.

    Raises:
        InputError: If the program cannot take this machine.
    """

    def __init__(self, machine: Machine, method: str, *, narrow: bool) -> None:
        if len(machine.jobs) > _MOST_JOBS or machine._horizon > _LONGEST_HORIZON:
            raise InputError(
                f"method {method!r} takes at most {_MOST_JOBS} jobs and {_LONGEST_HORIZON:,} "
                f"periods, not {len(machine.jobs):,} and {machine._horizon:,}; choose 'auto'"
            )
        if method == "milp-it":
            _require_triangle(machine)
        self._machine, self._method, self._narrow = machine, method, narrow
        self._compiled = Compiled(machine)
        self.user_cost = self._compiled.user_cost

    def run(self, control: Control) -> Found:
        compiled = self._compiled
        order = compiled.gpv(control)
        cost, starts = compiled.native.best_starts(order)
        if not cost:
            return compiled.found(order, control)
        build, span = self._program(cost, starts)
        bound = 0
        for finding in isolated(control, _explore, build, cost):
            if isinstance(finding, int):
                bound = finding
            elif (found := compiled.native.best_starts(finding)[0]) < cost:
                cost, order = found, finding
                control.record(cost)
            if span is None:
                control.raise_lower_bound(min(bound, cost))
            if bound >= cost:
                break
        return compiled.found(order, control, self._condition(span, bound, cost))

    def _program(self, cost: int, starts: Sequence[int]) -> tuple[_Builder, range | None]:
        """With the span that starts were narrowed to, if that may hide a better schedule."""
        jobs, setups = self._compiled.jobs, self._machine._setups
        allowed = safe = [_affordable(job, cost, self._machine._horizon) for job in jobs]
        if self._method != "milp-it":
            dummies = 2 if self._method == "milp-g" else 1
            return partial(programs.by_successor, jobs, setups, safe, dummies), None
        end = max(start + job.duration for job, start in zip(jobs, starts, strict=True))
        span = range(min(starts), end + 1)
        if self._narrow:
            allowed = [range(max(r.start, span.start), min(r.stop, span.stop)) for r in safe]
        if (terms := programs.terms_by_time(jobs, setups, allowed)) > _MOST_TERMS:
            raise InputError(
                f"method 'milp-it' would need up to {terms:,} coefficients, and takes "
                f"{_MOST_TERMS:,}; count in longer periods, or choose 'milp-bg' or 'auto'"
            )
        return partial(programs.by_time, jobs, setups, allowed), None if allowed == safe else span

    def _condition(self, span: range | None, bound: int, cost: int) -> str:
        if span is None or not bound:
            return ""
        schedules = f"whose jobs all start from {span.start:,} to {span[-1]:,}"
        if bound >= cost:
            return f"conditional proof: no schedule {schedules} is better; narrow=false lifts that"
        least = self.user_cost(bound)
        return f"conditional bound: no schedule {schedules} costs less than {least:,.12g}"


def _affordable(job: ScaledJob, cost: int, horizon: int) -> range:
    """The starts at which the job alone costs no more than `cost`."""
    first = job.due_from - cost // job.early if job.early else 0
    last = job.due_by + cost // job.late if job.late else horizon
    return range(max(0, first - job.duration), min(last, horizon) - job.duration + 1)


def _require_triangle(machine: Machine) -> None:
    for job, (saved, i, k) in zip(machine.jobs, short_cuts(machine._setups), strict=True):
        if saved > job.duration:
            direct = machine._setups[i][k]
            raise InputError(
                f"method 'milp-it' needs setups that keep the triangle inequality, but the setup "
                f"from {machine.jobs[i].name!r} to {machine.jobs[k].name!r} takes {direct}, and "
                f"the way through job {job.name!r} only {direct - saved + job.duration}; choose "
                "'milp-bg' or 'auto'"
            )


def _explore(build: _Builder, to_beat: int) -> Iterator[list[int] | int]:
    """The child's side: sequences, and bounds that rise."""
    model = build()
    return improvements(model.program, to_beat, lambda values: in_order(model.starts(values)))
