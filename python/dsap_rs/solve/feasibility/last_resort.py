"""When the construction gives up: a feasible solution, or a proof and a reason that there is none.

The reason is a small infeasible part of the problem, with single changes that would mend it.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from threading import Timer
from typing import Any

import numpy as np

from dsap_rs._native import Control, Solution
from dsap_rs.errors import InfeasibleError, NoPlanError
from dsap_rs.milp.highs import UndecidedError
from dsap_rs.model import Activity, Instance, Location, Resource
from dsap_rs.search.isolation import isolated
from dsap_rs.search.rationals import common_denominator, meant
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.limits import Limit
from dsap_rs.solve.feasibility.explanation import Explanation, bullets, number, when_all
from dsap_rs.solve.feasibility.sweep import Allocation, Part, Sweep
from dsap_rs.solve.past import Past

# For an answer, in a run that has no time limit.
PATIENCE_SECONDS = 60
# For a better explanation, once the answer is that there is no plan.
EXPLAINING_SECONDS = 5

_LOOSEN = "add room, or allow activities and resources more places"
# By stage of the sweep: what a plan needs, and what the remedies that were tried achieve.
_NEEDED = (
    "a plan needs other periods, or another open workspace, for an activity above",
    "a plan needs more room in a place that is open to the above then, or less idle",
)
_ACHIEVED = ("give every activity a workspace", "give every idle resource a depot")

# A change in words, and the instance after it.
_Change = tuple[str, Instance]


def last_resort(compiled: Compiled, control: Control) -> Solution:
    """A whole, feasible solution.

    Raises:
        InfeasibleError: If it is proved that there is none.
        NoPlanError: If that is still open.
    """
    explanation, obstacle = None, None
    with ExitStack() as timers:

        def stop_after(seconds: float) -> None:
            # Without a solution the run fails, so stopping all of it loses nothing.
            timer = Timer(seconds, control.stop)
            timers.callback(timer.cancel)
            timer.start()

        if control.remaining is None:
            stop_after(PATIENCE_SECONDS)
        try:
            for finding in isolated(control, _inquire, compiled):
                if isinstance(finding, Solution):
                    return finding
                if explanation is None:
                    stop_after(EXPLAINING_SECONDS)
                explanation = finding
        except UndecidedError as error:
            obstacle = f"{error}; {_LOOSEN}, or try another seed"
    if explanation is not None:
        raise InfeasibleError(explanation)
    if obstacle is None and control.is_over:
        obstacle = (
            f"time ran out after {control.elapsed:.1f} s; give a longer time limit, {_LOOSEN}"
        )
    elif obstacle is None:
        obstacle = f"the exact model's process died, perhaps for lack of memory; {_LOOSEN}"
    raise NoPlanError(f"no plan was found, though one may exist: {obstacle}")


def _inquire(compiled: Compiled) -> Iterator[Solution | str]:
    """The child process's side: one feasible solution, or else ever better explanations.

    Raises:
        UndecidedError: If it can get no further.
    """
    sweep, workspaces = Sweep(compiled), {}
    for stage, part in enumerate(sweep.stages):
        found = sweep.decide(part)
        if isinstance(found, Part):
            has_amounts = len(found.resources) or len(compiled.arrays.demands.activity)
            if has_amounts and not compiled.occupancy.is_exact:
                raise UndecidedError(
                    "the sizes have so many digits that they were rounded up, and then do not fit"
                )
            yield from _explanations(compiled, sweep, stage, found)
            return
        workspaces.update(found.workspaces)
        stocks = found.stocks
    yield sweep.solution(workspaces, stocks)


def _explanations(compiled: Compiled, sweep: Sweep, stage: int, found: Part) -> Iterator[str]:
    """Each stands by itself, since time may run out before the next."""
    for part in _smaller_parts(sweep, found):
        places = {place for handover in sweep.handovers(part) for place in handover.places}
        trouble = Explanation(compiled, part, places)
        yield "\n".join([*(lines := trouble.lines()), _NEEDED[stage]])
    achieved = "allow a plan" if stage and compiled.instance.version > 1 else _ACHIEVED[stage]
    remedies = []
    for remedy in _remedies(trouble, part, stage):
        remedies.append(remedy)
        yield "\n".join([*lines, f"any one of these changes would {achieved}:", *bullets(remedies)])


def _smaller_parts(sweep: Sweep, part: Part) -> Iterator[Part]:
    """`part`, and ever smaller infeasible ones, by a deletion filter with halving steps.

    The last would fit without any one of its activities or resources.
    """

    def is_infeasible(smaller: Part) -> bool:
        return isinstance(sweep.decide(smaller), Part)

    yield part
    for from_start, from_stop in ((1, 0), (0, 1)):
        for step in _halvings(part.stop - part.start):
            while step < part.stop - part.start:
                start, stop = part.start + step * from_start, part.stop - step * from_stop
                if not is_infeasible(shorter := sweep.window(part, start, stop)):
                    break
                yield (part := shorter)
    for members in ("activities", "resources"):
        for step in _halvings(len(getattr(part, members)) + 1):
            kept = 0
            while kept < len(own := getattr(part, members)):
                rest: Any = np.delete(own, slice(kept, kept + step))
                if is_infeasible(fewer := replace(part, **{members: rest})):
                    yield (part := fewer)
                else:
                    kept += step


def _halvings(count: int) -> Iterator[int]:
    """Half of `count`, a quarter and so on, down to 1."""
    while count > 1:
        count = (count + 1) // 2
        yield count


def _remedies(trouble: Explanation, part: Part, stage: int) -> Iterator[str]:
    """Single changes after which that stage of the sweep succeeds on the whole horizon."""
    compiled, instance = trouble.compiled, trouble.compiled.instance

    def mends_part(changed: Instance) -> bool:
        """A quick test, which passes if the periods are no longer numbered as in `part`."""
        again = Compiled(changed, compiled.past)
        is_comparable = again.timeline.starts == compiled.timeline.starts
        return not is_comparable or isinstance(Sweep(again, part).decide(part), Allocation)

    def mends_all(changed: Instance, past: Past = compiled.past) -> bool:
        sweep = Sweep(Compiled(changed, past))
        return isinstance(sweep.decide(sweep.stages[stage]), Allocation)

    if compiled.past.until and mends_all(instance, Past()):
        yield "freeze nothing"
    yield from (words for words, new in _changes(trouble) if mends_part(new) and mends_all(new))
    for limit in (limit for limit in trouble.limits if len(limit.locations) == 1):
        if least := _least_ceiling(instance, limit, (mends_part, mends_all)):
            yield f"raise the {limit.rule} of {limit.locations[0]!r} to {least}"


def _changes(trouble: Explanation) -> Iterator[_Change]:
    instance = trouble.compiled.instance
    if trouble.resources and not instance.idle_moves:
        words = "set idle_moves, so that resources may change depot"
        yield words, replace(instance, idle_moves=True)
    # A version 1 instance is not led into another version.
    if trouble.resources and not instance.wait_in_place and instance.version > 1:
        words = "set wait_in_place, so that resources may stay where they worked"
        yield words, replace(instance, wait_in_place=True)
    for at, closures in trouble.closures.items():
        closed = tuple(closure for closure in at.closed if closure not in closures)
        words = f"lift the closure of {at.name!r} in {when_all(instance, closures)}"
        yield words, _edited(instance, at, closed=closed)
    for activity in trouble.activities:
        if (
            activity.workspaces is not None
            and activity.name not in trouble.compiled.past.workspaces
        ):
            words = f"let {activity.name!r} use any workspace"
            yield words, _edited(instance, activity, workspaces=None)
    for resource in trouble.resources:
        if resource.depots is not None:
            yield f"let {resource.name!r} use any depot", _edited(instance, resource, depots=None)


def _least_ceiling(
    instance: Instance, limit: Limit, tests: Iterable[Callable[[Instance], bool]]
) -> float | None:
    """The least value of a location's limit that passes each of some ever stricter `tests`."""
    location = next(at for at in instance.locations if at.name == limit.locations[0])
    amounts = [(meant(limit.measure.of_unit(r)), r.count) for r in instance.resources]
    amounts += [(meant(limit.measure.of_activity(a)), 1) for a in instance.activities]
    # Every load is a multiple of this.
    step = Fraction(
        math.gcd(*(amount.numerator for amount, _ in amounts)),
        common_denominator([amount for amount, _ in amounts]),
    )

    def with_steps(steps: int) -> Instance:
        return _edited(instance, location, **{limit.rule: number(float(steps * step))})

    too_few, ample = meant(limit.ceiling) // step, sum(a * n for a, n in amounts) // step
    for passes in tests:
        # The answer is usually near, so the stride doubles before the bisection begins.
        enough, stride = ample, 1
        if not passes(with_steps(ample)):
            return None
        while enough - too_few > 1:
            trial = min(too_few + stride, (too_few + enough) // 2)
            too_few, enough = (too_few, trial) if passes(with_steps(trial)) else (trial, enough)
            stride *= 2
    return number(float(enough * step))


def _edited(instance: Instance, item: Location | Activity | Resource, **edits: Any) -> Instance:
    """The instance with some fields of one item changed."""
    name = {Location: "locations", Activity: "activities", Resource: "resources"}[type(item)]
    items: Any = [replace(x, **edits) if x is item else x for x in getattr(instance, name)]
    return replace(instance, **{name: items})
