"""The methods for a machine: their table, their calls of the native module, and their answers."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import cast

from dsap_rs._native import Control
from dsap_rs._native import Machine as NativeMachine
from dsap_rs.errors import InputError
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.machine import programs, rules
from dsap_rs.schedule.machine.model import Machine, horizon, setup_matrix, short_cuts
from dsap_rs.schedule.machine.programs import ScaledJob
from dsap_rs.schedule.machine.view import view
from dsap_rs.schedule.search import Found, Kind, Search, machine_work
from dsap_rs.search.isolation import isolated
from dsap_rs.search.rationals import common_denominator, meant, unscaled, whole_scale
from dsap_rs.search.runner import Method, Parameter, settings

_GPV = {
    "gamma": Parameter(0.12, "width of the candidate list from the seventh iteration on", most=1),
    "mrd_max": Parameter(
        0, "failures per job that end the descent after an insertion; 0: 7, or 5 from 75 jobs"
    ),
    "vnd_max": Parameter(
        0, "failures per job that end a step of the first VND; 0: 11, or 5 from 75 jobs"
    ),
    "grasp_max": Parameter(
        0, "iterations without a new best that end the GRASP; 0: 24, or 12 from 75 jobs"
    ),
}
# Table 5.4 of the dissertation: below 75 jobs, and from there on.
_BY_SIZE = {"mrd_max": (7, 5), "vnd_max": (11, 5), "grasp_max": (24, 12)}

METHODS = {
    "auto": Method("a memetic search; gives the best schedules", published=False),
    "gpv": Method("GRASP with the proximate optimality principle and two VNDs", parameters=_GPV),
    "gpv-reb": Method("gpv without the moves that delay a more urgent job", parameters=_GPV),
    "milp-g": Method("Gomes Júnior's integer program, until it is solved; for a few jobs"),
    "milp-bg": Method("the same with one dummy job instead of two"),
    "milp-it": Method(
        "the time-indexed program; its setups must keep the triangle inequality",
        parameters={
            "narrow": Parameter(
                True, "start jobs only while gpv's schedule runs, which makes a proof conditional"
            )
        },
    ),
}

_MACHINE = "Machine"
# The integer programs' limits.
_MOST_JOBS = 150
# Big M grows with the horizon, and big M x the solver's tolerance must stay within a period.
_LONGEST_HORIZON = 10**6
_MOST_TERMS = 3 * 10**6

_Builder = Callable[[], programs.Model]


def prepare(machine: Machine, method: str, parameters: Mapping[str, float]) -> Search:
    """Set up a method, or raise InputError if it is a program that cannot take this machine."""
    compiled = Compiled(machine)
    if method.startswith("milp"):
        exact = _Exact(machine, compiled, method, narrow=bool(parameters.get("narrow")))
        return Search(exact.run, compiled.user_cost)

    def run(control: Control) -> Found:
        if method == "auto":
            order = compiled.native.auto(control)
        else:
            order = compiled.gpv(control, parameters, reduced=method == "gpv-reb")
        return compiled.found(order, control)

    return Search(run, compiled.user_cost)


def _schedule(machine: Machine, found: Found) -> Schedule:
    """The whole schedule, with an activity for each job."""
    starts = cast("Sequence[int]", found.starts)
    timed = (
        (job.name, job.name, _MACHINE, start, start + job.duration)
        for job, start in zip(machine.jobs, starts, strict=True)
    )
    resources, activities = machine_work([_MACHINE], [job.name for job in machine.jobs], timed)
    cost = rules.objective(machine, Schedule(starts, 0))
    return Schedule(starts, cost, name=machine.name, resources=resources, activities=activities)


class Compiled:
    """A machine for the native module, which counts money in whole numbers.

    Costs that cannot be made whole are rounded down, so that a bound holds for the true ones.
    """

    def __init__(self, machine: Machine) -> None:
        costs = [(meant(job.earliness_cost), meant(job.tardiness_cost)) for job in machine.jobs]
        span = horizon(machine) - min(0, *(job.due_from for job in machine.jobs))
        dearest = max(span * sum(early + late for early, late in costs), Fraction(1, 10**30))
        room = Fraction(NativeMachine.MAX_COST) / dearest
        whole = common_denominator(cost for pair in costs for cost in pair)
        scale = whole_scale(whole, room)
        self.user_cost = partial(unscaled, scale=scale)
        self.jobs = [
            ScaledJob(job.duration, job.due_from, job.due_by, *(int(c * scale) for c in pair))
            for job, pair in zip(machine.jobs, costs, strict=True)
        ]
        self.native = NativeMachine(self.jobs, setup_matrix(machine))

    def gpv(self, control: Control, given: Mapping[str, float], reduced: bool = False) -> list[int]:
        """The sequence that GPV finds with the `given` parameters, or GPV-REB if `reduced`."""
        size = len(self.jobs)
        mrd, vnd, grasp = (int(given[name]) or by[size >= 75] for name, by in _BY_SIZE.items())
        return self.native.gpv(control, given["gamma"], (mrd * size, vnd * size, grasp), reduced)

    def found(self, order: list[int], control: Control, note: str = "") -> Found:
        """A sequence, timed at least cost."""
        cost, starts = self.native.best_starts(order)
        control.record(cost)
        return Found(starts, self.user_cost(control.lower_bound), note=note)


class _Exact:
    """Solves an integer program in a child process, to beat or prove GPV's schedule."""

    def __init__(self, machine: Machine, compiled: Compiled, method: str, *, narrow: bool) -> None:
        self._setups, self._horizon = setup_matrix(machine), horizon(machine)
        if len(machine.jobs) > _MOST_JOBS or self._horizon > _LONGEST_HORIZON:
            raise InputError(
                f"method {method!r} takes at most {_MOST_JOBS} jobs and {_LONGEST_HORIZON:,} "
                f"periods, not {len(machine.jobs):,} and {self._horizon:,}; choose 'auto'"
            )
        if method == "milp-it":
            _require_triangle(machine)
        self._compiled, self._method, self._narrow = compiled, method, narrow

    def run(self, control: Control) -> Found:
        compiled = self._compiled
        order = compiled.gpv(control, settings(METHODS, "gpv", {}))
        cost, starts = compiled.native.best_starts(order)
        if not cost:
            return compiled.found(order, control)
        build, span = self._program(cost, starts)
        bound = 0
        for finding in isolated(control, programs.solve, build, cost):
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
        """What builds the program, and the span of its starts if that may hide a better one."""
        jobs, setups = self._compiled.jobs, self._setups
        allowed = safe = [job.affordable_starts(cost, self._horizon) for job in jobs]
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
        least = self._compiled.user_cost(bound)
        return f"conditional bound: no schedule {schedules} costs less than {least:,.12g}"


def _require_triangle(machine: Machine) -> None:
    for job, (saved, i, k) in zip(machine.jobs, short_cuts(setup_matrix(machine)), strict=True):
        if saved > job.duration:
            direct = setup_matrix(machine)[i][k]
            raise InputError(
                f"method 'milp-it' needs setups that keep the triangle inequality, but the setup "
                f"from {machine.jobs[i].name!r} to {machine.jobs[k].name!r} takes {direct}, and "
                f"the way through job {job.name!r} only {direct - saved + job.duration}; choose "
                "'milp-bg' or 'auto'"
            )


MACHINE = Kind(METHODS, prepare, _schedule, rules.violations, rules.objective, view)
