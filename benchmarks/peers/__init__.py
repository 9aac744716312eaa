"""General-purpose solvers to compare with. Each runs in a process of its own."""

import signal
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pkgutil import resolve_name
from typing import Any

from benchmarks.peers.stays import StayModel
from dsap_rs import Plan, check


@dataclass(frozen=True)
class Peer:
    """Its name in charts, the package that it needs, and its `module:function` in this folder."""

    label: str
    package: str
    function: str


PEERS = {
    "cpsat": Peer("CP-SAT", "ortools", "cpsat:solve"),
    "cpsat-flows": Peer("CP-SAT, flow model", "ortools", "cpsat:solve_with_flows"),
    "highs": Peer("HiGHS", "highspy", "highs:solve"),
}


@dataclass(frozen=True)
class Outcome:
    """A peer's run. Its clock starts once the model is built.

    Attributes:
        plan: The best, with the cost that the peer claims; None if it found none.
        incumbents: (seconds, cost) at each improvement.
    """

    plan: Plan | None
    proved: bool
    seconds: float
    incumbents: list[tuple[float, float]]


def run_peer(name: str, model: StayModel, time_limit: float, seed: int, threads: int) -> Outcome:
    """Solve in a fresh process, and check the plan and its cost."""
    outcome: Outcome = in_own_process(PEERS[name].function, model, time_limit, seed, threads)
    if outcome.plan is not None:
        check(model.instance, outcome.plan)
    return outcome


def in_own_process(function: str, *arguments: object) -> Any:
    """Call a `module:function` of this folder.

    OR-Tools and highspy each ship a HiGHS library, and the two can clash in one process.
    """
    with ProcessPoolExecutor(1, get_context("spawn"), _die_on_ctrl_c) as child:
        return child.submit(_call, function, *arguments).result()


def _die_on_ctrl_c() -> None:
    """Python's own handler would wait for the solver to return."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _call(function: str, *arguments: object) -> Any:
    return resolve_name(f"{__name__}.{function}")(*arguments)
