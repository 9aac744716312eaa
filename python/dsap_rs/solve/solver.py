"""The way in: an instance and some choices give a checked plan."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module

from dsap_rs._native import Control, Layout, Problem
from dsap_rs.errors import BrokenPlanError
from dsap_rs.model import Instance, Plan, rule_breaches, travel_cost
from dsap_rs.model.instance import require_instance
from dsap_rs.model.plan import require_plan
from dsap_rs.search.arguments import ArgumentError, integer, number, seconds
from dsap_rs.search.records import Progress
from dsap_rs.search.runner import Runner
from dsap_rs.solve import proof
from dsap_rs.solve.catalogue import METHODS
from dsap_rs.solve.changes import Change, changes
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan
from dsap_rs.solve.compile.encode import to_layout
from dsap_rs.solve.compile.pricing import true_cost
from dsap_rs.solve.feasibility import last_resort, refuse_overcrowding
from dsap_rs.solve.finishing import collector_paused, search_seconds
from dsap_rs.solve.job import Job, Solution
from dsap_rs.solve.past import freeze
from dsap_rs.solve.result import Result
from dsap_rs.solve.unit_names import with_current_unit_names


class Solver:
    """Finds a plan for an instance. It can be run any number of times, from any thread.

    Args:
        method: By default the one that gives the best plans.
        seed: With the same seed, iterations and threads, a run gives the same plan.
        threads: By default one for each core that this process may use.
        parameters: Values for the method's parameters, by name.
        initial: A plan to start from, perhaps for an earlier version of the instance. If it is
            still valid, the result is no worse.
        freeze_until: Keep `initial` as it is up to and including this period.
        change_penalty: What a change to `initial` must save to be worth making.

    Raises:
        InputError: If an argument is wrong.
        InfeasibleError: If the frozen periods break the instance's rules.
    """

    def __init__(
        self,
        instance: Instance,
        method: str | None = None,
        *,
        seed: int = 0,
        threads: int | None = None,
        parameters: Mapping[str, float | str | Sequence[str]] | None = None,
        initial: Plan | None = None,
        freeze_until: int | None = None,
        change_penalty: float = 0,
    ) -> None:
        require_instance(instance)
        self._runner = runner = Runner(METHODS, method, seed, threads, parameters)
        if runner.parameters.get("construction") == "initial" and initial is None:
            raise ArgumentError(
                "construction asks to begin with an earlier plan; give one as initial",
                ["construction", "initial"],
            )
        penalty = number("change_penalty", change_penalty, 0, 10**15)
        if initial is None and (freeze_until is not None or penalty):
            name = "change_penalty" if freeze_until is None else "freeze_until"
            raise ArgumentError(
                f"{name} needs an earlier plan; give one as initial", [name, "initial"]
            )
        past = None
        if initial is not None:
            _check_initial(instance, initial)
            initial = with_current_unit_names(instance, initial)
            if freeze_until is not None:
                until = integer("freeze_until", freeze_until, 0, instance.periods)
                past = freeze(instance, initial, until) if until else None
        self._initial = initial
        self._valid_initial = None if initial is None else _if_valid(instance, initial)
        self._compiled = compiled = Compiled(instance, past, penalty, initial)
        self._hint: Layout | None = None
        self._units: Mapping[int, str] = {}
        if initial is not None:
            self._hint, self._units = to_layout(compiled, initial)
        if runner.name == "exact":
            proof.refuse_if_too_large(compiled)
        self._plain_problem = self._problem = Problem(compiled.arrays)
        self._precedent = self._hint if penalty else None
        if penalty:
            self._problem = Problem(compiled.arrays, self._hint, compiled.costs.change_penalty)
        module = import_module(f"dsap_rs.solve.methods.{METHODS[runner.name].module}")
        self._search = getattr(module, runner.name)
        # A published method answers for its own plan, even where the first plan is cheaper.
        self._start_competes = initial is not None or not runner.method.published

    def run(
        self,
        time_limit: float | None = None,
        *,
        iterations: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        bound_time: float = 0,
    ) -> Result:
        """Search until the first limit is met, or with none given, for the method's own budget.

        Ctrl-C ends the search and returns the best plan so far.

        Args:
            time_limit: In seconds. The search ends early enough for its plan to be checked in time.
            iterations: What one is depends on the method.
            progress: Called about ten times a second, on the calling thread.
            bound_time: Further seconds, after the search, for a stronger bound or a proof.

        Raises:
            InfeasibleError: If it is proved that no plan exists; the message says why.
            NoPlanError: If none was found.
        """
        time_limit, iterations = self._runner.limits(time_limit, iterations)
        bound_time = seconds("bound_time", bound_time)
        compiled, initial = self._compiled, self._initial
        if time_limit is not None:
            time_limit = search_seconds(time_limit, compiled, initial)

        def work(control: Control) -> tuple[Plan, float | None, tuple[Change, ...] | None]:
            best, baseline_cost = self._start(control)
            if self._start_competes:
                control.record(best[0])
            job = Job(compiled, self._problem, control, best, self._precedent)
            if iterations == 0:
                proof.least_bound(job)
            else:
                best = self._improved(job, by_clock=iterations is None)
            control.record(best[0])
            if bound_time and best[0] > control.lower_bound:
                control.extend(bound_time)
                best = proof.prove(job, best)
            with collector_paused():
                plan = proof.bounded(compiled, self._checked_plan(best[1]), control.lower_bound)
                changed = None if initial is None else changes(compiled.instance, initial, plan)
            return plan, baseline_cost, changed

        (plan, baseline_cost, changed), record = self._runner.run(
            work, compiled.user_cost, time_limit, iterations, progress
        )
        return Result(
            instance=compiled.instance,
            plan=plan,
            baseline_cost=baseline_cost,
            changes=changed,
            **vars(record),
        )

    def _start(self, control: Control) -> tuple[Solution, float | None]:
        """A solution to improve on, and the cost of first come, first placed."""
        compiled, problem = self._compiled, self._problem
        refuse_overcrowding(compiled)
        start = None if self._hint is None else problem.complete(control, self._hint)
        baseline = self._plain_problem.complete(control)
        if start is None and problem is self._plain_problem:
            start = baseline
        if start is None:
            layout = baseline[1] if baseline else last_resort(compiled, control)
            start = problem.complete(control, layout)
            assert start is not None, "a feasible layout needs no repair"
        if baseline is None:
            return start, None
        if compiled.costs.exact:
            return start, compiled.user_cost(baseline[0])
        return start, true_cost(compiled, baseline[1])

    def _improved(self, job: Job, *, by_clock: bool) -> Solution:
        """The method's best. It stops early if it meets the quick bound."""
        best = proof.quick_bound(job, adopt=not self._runner.method.published, by_clock=by_clock)
        if job.control.is_over or (self._start_competes and best[0] <= job.control.lower_bound):
            return best
        found = self._search(replace(job, start=best), self._runner.parameters)
        return found if found and (found[0] < best[0] or not self._start_competes) else best

    def _checked_plan(self, layout: Layout) -> Plan:
        """The layout's plan, unless the initial one is valid and as good."""
        plan = to_plan(self._compiled, layout, self._units)
        # With rounded costs or sizes, the search can miss by a little.
        if self._valid_initial is not None and self._valid_initial.cost <= plan.cost:
            return self._valid_initial
        # Its cost is the checker's own sum already, so only the rules are left to check.
        if breaches := rule_breaches(self._compiled.instance, plan):
            raise BrokenPlanError(*breaches)
        return plan


def _check_initial(instance: Instance, initial: Plan) -> None:
    require_plan(initial, "initial")
    if instance.activities and not any(a.name in initial.activities for a in instance.activities):
        raise ArgumentError(
            "the initial plan has none of this instance's activities; give a plan for this "
            "schedule or an earlier version of it",
            ["initial"],
        )


def _if_valid(instance: Instance, plan: Plan) -> Plan | None:
    """`plan` at its true cost and with no claim to a bound, if it keeps the instance's rules."""
    if rule_breaches(instance, plan):
        return None
    cost = travel_cost(instance, plan.resources)
    return Plan(plan.activities, plan.resources, cost, instance=instance.name)
