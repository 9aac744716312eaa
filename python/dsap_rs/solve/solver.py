"""The way in: an instance and some choices give a checked plan."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module

from dsap_rs._native import Control, Problem, Solution
from dsap_rs.errors import BrokenPlanError, InputError
from dsap_rs.model import (
    Change,
    Instance,
    Plan,
    changes,
    explicit_stays,
    version2_rules,
    violations,
    warn_of_notes,
)
from dsap_rs.model.instance import require_instance
from dsap_rs.model.plan import require_plan
from dsap_rs.model.wording import listed
from dsap_rs.search.runner import (
    Argument,
    ArgumentError,
    Progress,
    Runner,
    integer,
    number,
    seconds,
)
from dsap_rs.solve import proof
from dsap_rs.solve.catalogue import METHODS
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import priced_plan, to_plan, unrounded_cost
from dsap_rs.solve.compile.encode import to_solution
from dsap_rs.solve.feasibility.counting import refuse_overcrowding
from dsap_rs.solve.feasibility.last_resort import last_resort
from dsap_rs.solve.job import Job, collector_paused, search_seconds
from dsap_rs.solve.past import freeze, with_current_unit_names
from dsap_rs.solve.result import Result

DEFAULT_SECONDS = 30
# For those who want only a bound: a good plan cuts the proof short, but is not what was asked for.
_SEARCH_SHARE = 0.02
_LEAST_SEARCH_SECONDS = 0.1
# Two sums of the same costs differ by less than this share in floating point.
_FLOAT_ERROR = 1e-9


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
        InputError: If an argument is wrong, or the method does not know one of the rules.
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
        warn_of_notes(instance)
        self._runner = runner = Runner(METHODS, method, seed, threads, parameters)
        if runner.method.published and (rules := version2_rules(instance)):
            raise InputError(
                f"method {runner.name!r} is for the published problem, and does not know of "
                f"{listed(rules)}; use method 'auto' or 'exact'"
            )
        if runner.parameters.get("construction") == "initial" and initial is None:
            raise ArgumentError(
                Argument("construction"),
                " asks to begin with an earlier plan; give one as ",
                Argument("initial"),
            )
        penalty = number("change_penalty", change_penalty, 0, 10**15)
        if initial is None and (freeze_until is not None or penalty):
            name = "change_penalty" if freeze_until is None else "freeze_until"
            raise ArgumentError(
                Argument(name), " needs an earlier plan; give one as ", Argument("initial")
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
        self._hint: Solution | None = None
        self._units: Mapping[int, str] = {}
        if initial is not None:
            self._hint, self._units = to_solution(compiled, initial)
        if runner.name == "exact":
            proof.refuse_if_too_large(compiled)
        self._plain_problem = self._problem = Problem(compiled.arrays)
        self._arrays = compiled.arrays
        if penalty and self._hint is not None:
            self._arrays = compiled.near(self._hint)
            self._problem = Problem(self._arrays)
        # GFL's module loads python-mip, which is slow, and should not be on a run's clock.
        module = import_module(f"dsap_rs.solve.{METHODS[runner.name].module}")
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
                control.record(best.cost)
            job = Job(compiled, self._arrays, self._problem, self._plain_problem, control, best)
            if iterations == 0:
                proof.least_bound(job)
            else:
                best = self._improved(job, by_clock=iterations is None)
            control.record(best.cost)
            if bound_time and best.cost > control.lower_bound:
                control.extend(bound_time)
                best = proof.prove(job, best)
            with collector_paused():
                plan = proof.bounded(compiled, self._checked_plan(best), control.lower_bound)
                changed = None if initial is None else changes(compiled.instance, initial, plan)
            if baseline_cost is not None and math.isclose(baseline_cost, plan.cost, rel_tol=1e-13):
                baseline_cost = plan.cost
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
            start = problem.complete(control, baseline or last_resort(compiled, control))
            assert start is not None, "a feasible solution needs no repair"
        if baseline is None:
            return start, None
        if compiled.costs.is_exact:
            return start, compiled.user_cost(baseline.cost)
        return start, unrounded_cost(compiled, baseline)

    def _improved(self, job: Job, *, by_clock: bool) -> Solution:
        """The method's best. It stops early if it meets the quick bound."""
        best = proof.quick_bound(job, adopt=not self._runner.method.published, by_clock=by_clock)
        if job.control.is_over or (self._start_competes and best.cost <= job.control.lower_bound):
            return best
        found = self._search(replace(job, start=best), self._runner.parameters)
        return found if found and (found.cost < best.cost or not self._start_competes) else best

    def _checked_plan(self, solution: Solution) -> Plan:
        """The solution's plan, unless the initial one is valid and as good."""
        plan = to_plan(self._compiled, solution, self._units)
        # Its cost is the checker's own sum already, so only the rules are left to check.
        if broken := violations(self._compiled.instance, plan):
            raise BrokenPlanError(*broken)
        self._check_search_cost(solution, plan)
        # With rounded costs or sizes, the search can miss by a little.
        if self._valid_initial is not None and self._valid_initial.cost <= plan.cost:
            return self._valid_initial
        return plan

    def _check_search_cost(self, solution: Solution, plan: Plan) -> None:
        """Bounds and proofs are about the search's cost, so it must be the checker's."""
        if self._problem is not self._plain_problem:
            solution = self._plain_problem.complete(Control(), solution) or solution
        cost = self._compiled.user_cost(solution.cost)
        is_rounded_down = cost < plan.cost and not self._compiled.costs.is_exact
        if not (math.isclose(cost, plan.cost, rel_tol=_FLOAT_ERROR) or is_rounded_down):
            raise BrokenPlanError(f"the search priced its plan at {cost}, and not at {plan.cost}")


def lower_bound(
    instance: Instance, time_limit: float = DEFAULT_SECONDS, *, threads: int | None = None
) -> float:
    """A cost that no plan can beat. It comes before `time_limit` if it is the optimum.

    Ctrl-C returns the best bound so far.

    Raises:
        NoPlanError: If there is no plan, or none was found.
    """
    return bounded_result(Solver(instance, threads=threads), time_limit).lower_bound


def bounded_result(
    solver: Solver,
    time_limit: float,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """A run that spends nearly all of its time on the bound."""
    time_limit = seconds("time_limit", time_limit)
    search = min(max(_SEARCH_SHARE * time_limit, _LEAST_SEARCH_SECONDS), time_limit / 2, 1)
    return solver.run(search, progress=progress, bound_time=time_limit - search)


def _check_initial(instance: Instance, initial: Plan) -> None:
    require_plan(initial, "initial")
    if instance.activities and not any(a.name in initial.activities for a in instance.activities):
        raise ArgumentError(
            "the ",
            Argument("initial"),
            " plan has none of this instance's activities; give a plan for this "
            "schedule or an earlier version of it",
        )


def _if_valid(instance: Instance, plan: Plan) -> Plan | None:
    """`plan` at its true cost and with no claim to a bound, if it keeps the instance's rules."""
    if violations(instance, plan):
        return None
    return priced_plan(instance, plan.activities, explicit_stays(instance, plan))
