"""What happens when the construction gives up: the exact model, within the run's limits."""

from contextlib import ExitStack
from threading import Timer

from dsap_rs._native import Control, Layout
from dsap_rs.errors import InfeasibleError, NoPlanError
from dsap_rs.milp.integer_system import UndecidedError
from dsap_rs.search.isolation import isolated
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility.inquiry import Placement, inquire

# For an answer, in a run that has no time limit.
PATIENCE_SECONDS = 60
# For a better explanation, once the answer is that there is no plan.
EXPLAINING_SECONDS = 5

_LOOSEN = "add room, or allow activities and resources more places"


def last_resort(compiled: Compiled, control: Control) -> Layout:
    """A whole, feasible layout.

    Raises:
        InfeasibleError: If it is proved that there is none.
        NoPlanError: If that is still open.
    """
    explanation, obstacle = None, None
    with ExitStack() as timers:

        def stop_after(seconds: float) -> None:
            # Without a layout the run fails, so stopping all of it loses nothing.
            timer = Timer(seconds, control.stop)
            timers.callback(timer.cancel)
            timer.start()

        if control.remaining is None:
            stop_after(PATIENCE_SECONDS)
        try:
            for finding in isolated(control, inquire, compiled):
                if isinstance(finding, Placement):
                    return Layout(*finding)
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
