"""The way in: a result, or an instance and a plan, gives files to hand out."""

from functools import cached_property
from pathlib import Path
from typing import overload

from dsap_rs import formats
from dsap_rs.errors import DsapError, InputError
from dsap_rs.formats.options import AnyPath
from dsap_rs.model import Instance, Plan, check
from dsap_rs.report import files
from dsap_rs.report.content import Content
from dsap_rs.solve.result import Result


class Report:
    """A plan's map, timeline and lists. In a notebook it displays itself.

    `Report(result)` also shows how the search went. `Report(instance, plan)` checks the plan.

    Raises:
        BrokenPlanError: If the plan breaks the instance's rules or misstates its cost.
    """

    @overload
    def __init__(self, result: Result, /) -> None: ...
    @overload
    def __init__(self, instance: Instance, plan: Plan, /) -> None: ...
    def __init__(self, source: Result | Instance, plan: Plan | None = None, /) -> None:
        self._result: Result | None = None
        if isinstance(source, Result) and plan is None:
            self._instance, self._plan, self._result = source.instance, source.plan, source
        elif isinstance(source, Instance) and isinstance(plan, Plan):
            check(source, plan)
            self._instance, self._plan = source, plan
        else:
            raise InputError("give Report a Result, or an Instance and a Plan")

    def write(self, path: AnyPath) -> None:
        """Write a `.html`, `.xlsx` or `.csv` file, replacing an old one only when complete.

        `plan.csv` holds the moves, and has `plan.workspaces.csv` and `plan.depots.csv` beside it.

        Raises:
            InputError: If the format is unknown or cannot hold the plan, or the writing fails.
        """
        files.check_writable(path)
        files.write(self._content, Path(path))

    def __repr__(self) -> str:
        return f"<Report for {self._instance.name!r}: cost {self._plan.cost}>"

    def _repr_html_(self) -> str:
        from dsap_rs.report.notebook import notebook_html

        return notebook_html(self._content)

    @cached_property
    def _content(self) -> Content:
        result = self._result
        baseline = result.baseline_cost if result else _baseline_cost(self._instance, self._plan)
        return Content(self._instance, self._plan, baseline, result)


def write_result(result: Result, path: AnyPath) -> None:
    """Write its plan or its report, whichever the extension names."""
    files.check_writable(path, others=[files.PLAN_EXTENSION])
    if files.is_plan(path):
        formats.write(result.plan, path)
    else:
        Report(result).write(path)


def _baseline_cost(instance: Instance, plan: Plan) -> float | None:
    """A plan's file does not record what first come, first placed costs."""
    from dsap_rs.solve.solver import Solver

    try:
        # Given a valid plan, the solver need not hunt for one where the simple rule fails.
        result = Solver(instance, threads=1, initial=plan).run(iterations=0)
    except DsapError:  # The checker takes larger numbers than the solver does.
        return None
    if result.interrupted:
        raise KeyboardInterrupt
    return result.baseline_cost
