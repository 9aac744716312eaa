"""When the construction gives up: a feasible solution, or a proof and a reason that there is none.

The reason is a small infeasible part of the problem, with single changes that would mend it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from threading import Timer
from typing import Any

import numpy as np

from dsap_rs._native import Control, Problem, Solution
from dsap_rs.errors import InfeasibleError, NoPlanError
from dsap_rs.milp.highs import UndecidedError
from dsap_rs.model import Activity, Instance, Location, Resource, Separation, Zone
from dsap_rs.search.isolation import isolated
from dsap_rs.search.rationals import common_denominator, meant
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.limits import Limit
from dsap_rs.solve.feasibility.counting import first_suspects, later_suspects
from dsap_rs.solve.feasibility.explanation import (
    Explanation,
    between,
    bullets,
    number,
    pinned_to,
    when_all,
)
from dsap_rs.solve.feasibility.sweep import Allocation, Part, Sweep
from dsap_rs.solve.past import Past

# For an answer, in a run that has no time limit.
PATIENCE_SECONDS = 60
# For a better explanation, once the answer is that there is no plan.
EXPLAINING_SECONDS = 5
# For the construction to confirm a remedy, where the program has flows and may be slow.
_CONSTRUCTION_SECONDS = 1
# A program with flows and at most this many variables is solved without a search for suspects.
_SMALL_FLOW_MODEL = 10_000

_LOOSEN = "add room, or allow activities and resources more places"
# By stage of the sweep: what a plan needs, and what the remedies that were tried achieve.
_NEEDED = (
    "a plan needs other periods, or another open workspace, for an activity above",
    "a plan needs more room in a place that is open to the above then, or less idle",
    "a plan needs other periods or more places for the above, more moves, or fewer pins",
)
_NEEDED_APART = "a plan needs other periods for some of the above, or places that are farther apart"
_ACHIEVED = ("give every activity a workspace", "give every idle resource a depot")
_UNSAFE = " (this loosens a safety rule)"

# What a part is cut down by. Its first explanation should already name the right crane or pin.
_RULES_OF_MOVES = ("move_limits", "pins")
_OTHER_MEMBERS = ("activities", "resources", "separations", "limits")
_COLLECTIONS = {Location: "locations", Activity: "activities", Resource: "resources"}
_COLLECTIONS |= {Zone: "zones", Separation: "separations"}

# A change in words, and the instance after it.
_Change = tuple[str, Instance]
# Ever stricter tests of whether a changed instance is mended.
_Tests = Sequence[Callable[[Instance], bool]]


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
    for part in _trials(compiled, sweep):
        found = sweep.decide(part)
        if isinstance(found, Part):
            yield from _explanations(compiled, sweep, found)
            return
        if part in sweep.stages:
            workspaces.update(found.workspaces)
    assert isinstance(found, Allocation), "there is always a stage"
    yield found.solution or sweep.solution(workspaces, found.stocks)


def _trials(compiled: Compiled, sweep: Sweep) -> Iterator[Part]:
    """The stages, and before those that may be slow, the parts that are likeliest to fail."""
    arrays, last = compiled.arrays, sweep.stages[-1]
    is_slow = last.has_moves and sweep.flow_size(last) > _SMALL_FLOW_MODEL

    def within_reach(part: Part) -> bool:
        return not part.has_moves or (is_slow and sweep.is_within_reach(part))

    yield from filter(within_reach, first_suspects(arrays, sweep))
    yield from sweep.stages[:-1]
    yield from filter(within_reach, later_suspects(arrays, sweep) if is_slow else ())
    yield last


def _require_proof(compiled: Compiled, sweep: Sweep, part: Part) -> None:
    """Raise UndecidedError if a part that does not fit proves nothing about the instance."""
    has_amounts = len(part.resources) or len(compiled.arrays.demands.activity)
    if has_amounts and not compiled.occupancy.is_exact:
        raise UndecidedError(
            "the sizes have so many digits that they were rounded up, and then do not fit"
        )
    if part.has_moves and not compiled.states_every_plan:
        *_, least = _with_fewer(sweep, part, _RULES_OF_MOVES)
        rules = [f"the pin of {compiled.pins[row].unit!r}" for row in least.pins]
        rules += [f"the max_moves of {compiled.cranes[row].name!r}" for row in least.move_limits]
        if rules:
            names = " and ".join(dict.fromkeys(rules))
            raise UndecidedError(f"nothing that the search can state keeps {names}")


def _explanations(compiled: Compiled, sweep: Sweep, found: Part) -> Iterator[str]:
    """Each stands by itself, since time may run out before the next."""
    _require_proof(compiled, sweep, found)
    for part in _smaller_parts(compiled, sweep, found):
        places = {place for handover in sweep.handovers(part) for place in handover.places}
        trouble = Explanation(compiled, part, places)
        stage = 2 if part.has_moves else int(len(part.resources) > 0)
        needed = _NEEDED_APART if trouble.separations and not part.has_moves else _NEEDED[stage]
        yield "\n".join([*(lines := trouble.lines()), needed])
    if not stage or compiled.instance.version == 1:
        achieved = _ACHIEVED[stage]
    elif stage == len(sweep.stages) - 1:
        achieved = "allow a plan"
    else:
        achieved = "give every activity and idle resource a place"
    remedies = []
    for remedy in _remedies(trouble, part, stage):
        remedies.append(remedy)
        yield "\n".join([*lines, f"any one of these changes would {achieved}:", *bullets(remedies)])


def _smaller_parts(compiled: Compiled, sweep: Sweep, part: Part) -> Iterator[Part]:
    """`part`, and ever smaller infeasible ones, by a deletion filter with halving steps.

    The last would fit without any one of its activities, resources or rules.
    """
    for smaller in _with_fewer(sweep, part, _RULES_OF_MOVES):
        yield (part := smaller)
    for from_start, from_stop in ((1, 0), (0, 1)):
        for step in _halvings(part.stop - part.start):
            while step < part.stop - part.start:
                start, stop = part.start + step * from_start, part.stop - step * from_stop
                if not isinstance(sweep.decide(shorter := sweep.window(part, start, stop)), Part):
                    break
                yield (part := shorter)
    # In version 1 it goes without saying that a workspace takes one activity.
    kinds = [*_OTHER_MEMBERS, *["exclusive"] * (compiled.instance.version > 1)]
    yield from _with_fewer(sweep, part, kinds)


def _with_fewer(sweep: Sweep, part: Part, kinds: Sequence[str]) -> Iterator[Part]:
    """`part`, and infeasible ones with ever fewer members of these kinds."""
    yield part
    for members in kinds:
        for step in _halvings(len(getattr(part, members)) + 1):
            kept = 0
            while kept < len(own := getattr(part, members)):
                rest: Any = np.delete(own, slice(kept, kept + step))
                if isinstance(sweep.decide(fewer := replace(part, **{members: rest})), Part):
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
        if again.timeline.starts != compiled.timeline.starts:
            return True
        sweep = Sweep(again, part)
        # The rules may be numbered anew, so it has them all.
        things = {"activities": part.activities, "resources": part.resources}
        same = replace(sweep.stages[: stage + 1][-1], start=part.start, stop=part.stop, **things)
        return isinstance(sweep.decide(same), Allocation)

    def mends_all(changed: Instance, past: Past = compiled.past) -> bool:
        again = Compiled(changed, past)
        if part.has_moves and Problem(again.arrays).complete(
            Control(time_limit=_CONSTRUCTION_SECONDS)
        ):
            return True
        sweep = Sweep(again)
        last = sweep.stages[: stage + 1][-1]
        # To "allow a plan" is a promise about the activities too.
        parts = [last] if len(last.activities) or instance.version == 1 else [sweep.stages[0], last]
        return all(isinstance(sweep.decide(each), Allocation) for each in parts)

    tests = mends_part, mends_all
    if compiled.past.until and mends_all(instance, Past()):
        yield "freeze nothing"
    yield from (words for words, new in _changes(trouble) if mends_part(new) and mends_all(new))
    for limit in trouble.limits:
        if least := _least_ceiling(instance, limit, tests):
            is_zone = isinstance(limit.owner, Zone)
            field = limit.rule if limit.load is None else f"{limit.load!r} limit"
            owner = f"{'the zone ' * is_zone}{limit.owner.name!r}"
            yield f"raise the {field} of {owner} to {least}{_UNSAFE * bool(is_zone or limit.load)}"
    for zone in trouble.cranes:
        if least := _least_moves(instance, zone, tests):
            yield f"raise the max_moves of the zone {zone.name!r} to {least}{_UNSAFE}"
    for rule in trouble.separations:
        if (distance := _greatest_distance(compiled, rule, tests)) is not None:
            subject = f"the separation of {between(rule)}"
            yield (f"reduce {subject} to {distance}" if distance else f"drop {subject}") + _UNSAFE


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
    for pin in trouble.pins:
        words = f"drop the pin of {pin.unit!r} to {pinned_to(instance, pin)}"
        yield words, replace(instance, pins=tuple(p for p in instance.pins if p is not pin))


def _least_ceiling(instance: Instance, limit: Limit, tests: _Tests) -> float | None:
    """The least value of a limit that mends the instance."""
    amounts = [(meant(limit.measure.of_unit(r)), r.count) for r in instance.resources]
    amounts += [(meant(limit.measure.of_activity(a)), 1) for a in instance.activities]
    # Every load is a multiple of this.
    step = Fraction(
        math.gcd(*(amount.numerator for amount, _ in amounts)),
        common_denominator([amount for amount, _ in amounts]),
    )

    def with_steps(steps: int) -> Instance:
        ceiling = number(float(steps * step))
        value = ceiling if limit.load is None else {**limit.owner.limits, limit.load: ceiling}
        return _edited(instance, limit.owner, **{limit.rule: value})

    too_few, ample = meant(limit.ceiling) // step, sum(a * n for a, n in amounts) // step
    steps = _least_steps(with_steps, too_few, ample, tests)
    return steps and number(float(steps * step))


def _least_moves(instance: Instance, zone: Zone, tests: _Tests) -> int | None:
    # A unit makes at most one move in a period.
    ample = sum(each.count for each in instance.resources) * min(zone.per, instance.periods + 1)
    too_few = zone.max_moves or 0
    return _least_steps(lambda most: _edited(instance, zone, max_moves=most), too_few, ample, tests)


def _greatest_distance(compiled: Compiled, rule: Separation, tests: _Tests) -> float | None:
    """The greatest that mends the instance, among those between locations, in hundredths."""
    instance, conflicts = compiled.instance, compiled.occupancy.stated_conflicts
    gaps = {
        instance.clearance(c.location, c.other_location) for c in conflicts if c.separation is rule
    }
    hundredths = sorted({math.floor(meant(gap) * 100) for gap in gaps}, reverse=True)
    distances = [rule.distance, *(number(each / 100) for each in hundredths)]

    def with_steps(steps: int) -> Instance:
        return _edited(instance, rule, distance=distances[steps])

    steps = _least_steps(with_steps, 0, len(hundredths), tests)
    return steps and distances[steps]


def _least_steps(
    changed: Callable[[int], Instance], too_few: int, ample: int, tests: _Tests
) -> int | None:
    """The least number, above `too_few` and up to `ample`, whose instance passes the tests."""
    for passes in tests:
        # The answer is usually near, so the stride doubles before the bisection begins.
        enough, stride = ample, 1
        if ample <= too_few or not passes(changed(ample)):
            return None
        while enough - too_few > 1:
            trial = min(too_few + stride, (too_few + enough) // 2)
            too_few, enough = (too_few, trial) if passes(changed(trial)) else (trial, enough)
            stride *= 2
    return enough


def _edited(instance: Instance, item: Any, **edits: Any) -> Instance:
    """The instance with some fields of one item changed."""
    name = _COLLECTIONS[type(item)]
    items: Any = [replace(x, **edits) if x is item else x for x in getattr(instance, name)]
    return replace(instance, **{name: items})
