"""The public report. It is above the solver, which works out the saving for a saved plan."""

from dsap_rs.errors import DsapError
from dsap_rs.model import Instance, Plan
from dsap_rs.report.report import PlanReport
from dsap_rs.solve.solver import Solver


class Report(PlanReport):
    """A plan's map, timeline and lists. In a notebook it displays itself.

    `Report(result)` also shows how the search went. `Report(instance, plan)` checks the plan.

    Raises:
        BrokenPlanError: If the plan breaks the instance's rules or misstates its cost.
    """

    def _baseline_cost(self, instance: Instance, plan: Plan) -> float | None:
        try:
            # Given a valid plan, the solver need not search for one where the simple rule fails.
            result = Solver(instance, threads=1, initial=plan).run(iterations=0)
        except DsapError:  # The checker takes larger numbers than the solver does.
            return None
        if result.interrupted:
            raise KeyboardInterrupt
        return result.baseline_cost
