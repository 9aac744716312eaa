"""Lower bounds: a quick one for every run, and the strongest that the time allows."""

import math
from concurrent.futures import ThreadPoolExecutor

from dsap_rs._native import Control, Solution
from dsap_rs.errors import BrokenPlanError, InputError
from dsap_rs.model import Plan
from dsap_rs.model.plan import with_claims
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.search import improve
from dsap_rs.solve.exact.size import too_large
from dsap_rs.solve.job import Job

# The core counts its work on bounds in steps, so that the same run gives the same bound.
_STEPS_A_SECOND = 10**9
_ENDLESS = 2**63

# For the quick bound: a share of the time limit or, without one, these seconds.
_QUICK_SHARE = 0.04
_QUICK_SECONDS = 0.1
# Whoever ends a long run early should get a good plan, so no search waits longer for the bound.
_LONGEST_WAIT_SECONDS = 0.5

# What branch and bound gets before anything else is tried.
_TRIAL_SECONDS = 4

# A bound this near the cost proves it, when costs had to be rounded down for the search.
_ROUNDING = 1e-6


def quick_bound(job: Job, *, adopt: bool, by_clock: bool) -> Solution:
    """Raise the run's bound. Returns the start, or may `adopt` a better solution that turns up.

    Args:
        by_clock: No count of iterations can end the run before its time limit.
    """
    control, best = job.control, job.start
    seconds = _QUICK_SECONDS if control.remaining is None else _QUICK_SHARE * control.remaining
    if not (adopt and by_clock):
        seconds = min(seconds, _LONGEST_WAIT_SECONDS)
    if seconds > _LONGEST_WAIT_SECONDS:
        best = _in_core(job, best, branching=_QUICK_SECONDS, spreading=0)
        if best.cost <= control.lower_bound:
            return best
        best = job.problem.pilot(control, best, seconds / 2) or best
        control.record(best.cost)
    return _in_core(job, best, branching=seconds, spreading=seconds / 2, adopt=adopt)


def least_bound(job: Job) -> None:
    """Raise the run's bound to the sum of what each leg and place must cost."""
    _in_core(job, job.start, branching=0, spreading=0)


def refuse_if_too_large(compiled: Compiled) -> None:
    """Raise InputError if no proof is within reach."""
    if reason := too_large(compiled):
        raise InputError(
            f"this instance is too large for method 'exact': {reason}; "
            "use the default method, which also gives a bound"
        )


def prove(job: Job, best: Solution) -> Solution:
    """Raise the run's bound until it meets the best solution, which is returned, or time is up."""
    control = job.control
    has_program = too_large(job.compiled) is None
    spreading = control.remaining / 2 if has_program and control.remaining else math.inf
    best = _in_core(job, best, branching=_TRIAL_SECONDS, spreading=spreading)
    if best.cost <= control.lower_bound or control.is_over:
        return best
    if not has_program:
        return _branch_to_the_end(job, best)
    if control.threads == 1:
        return _solve_program(job, best)
    with ThreadPoolExecutor(1, thread_name_prefix="dsap-rs") as executor:
        branched = executor.submit(_branch_to_the_end, job, best)
        try:
            best = _solve_program(job, best)
        except BaseException:
            control.stop()
            raise
        return min(best, branched.result(), key=lambda solution: solution.cost)


def bounded(compiled: Compiled, plan: Plan, bound: int) -> Plan:
    """`plan` with the bound in the user's units, and the status that follows from it."""
    least = compiled.user_cost(bound)
    if compiled.costs.is_exact:
        # Beside a vast cost, a real gap is as small a share as a float's error.
        is_short = (plan.cost - least) * compiled.costs.scale > 0.5
        is_met = math.isclose(least, plan.cost, rel_tol=1e-12) and not is_short
    else:
        is_met = math.isclose(least, plan.cost, rel_tol=_ROUNDING)
    if is_met:
        return with_claims(plan, "optimal", min(least, plan.cost))
    if least > plan.cost:
        raise BrokenPlanError(f"the lower bound, {least}, is above the plan's cost, {plan.cost}")
    return with_claims(plan, "feasible", least)


def _in_core(
    job: Job, best: Solution, *, branching: float, spreading: float, adopt: bool = True
) -> Solution:
    found = job.plain_problem.prove(
        job.control,
        best.cost,
        branching=int(min(branching * _STEPS_A_SECOND, _ENDLESS)),
        spreading=int(min(spreading * _STEPS_A_SECOND, _ENDLESS)),
        exact_amounts=job.compiled.occupancy.is_exact,
    )
    if found and job.arrays.earlier is not None:
        found = job.problem.complete(Control(), found)  # Prices its changes.
    if not (found and adopt and found.cost < best.cost):
        return best
    job.control.record(found.cost)
    return found


def _branch_to_the_end(job: Job, best: Solution) -> Solution:
    best = _in_core(job, best, branching=math.inf, spreading=0)
    if best.cost <= job.control.lower_bound:
        job.control.stop()
    return best


def _solve_program(job: Job, best: Solution) -> Solution:
    control = job.control
    # Otherwise its bound counts penalties, or holds only for the plans that the search can state.
    is_bound = job.arrays.earlier is None and job.compiled.states_every_plan
    for found, bound in improve(job.compiled, job.arrays, job.problem, control, best):
        best = found or best
        control.record(best.cost)
        if is_bound:
            control.raise_lower_bound(bound)
        if best.cost <= max(bound, control.lower_bound):
            control.stop()
    return best
