"""Watches a search from the caller's thread, which stays free for Ctrl-C and callbacks."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from dsap_rs._native import Control
from dsap_rs.errors import NoPlanError

_Outcome = TypeVar("_Outcome")

_REPORT_SECONDS = 0.1


def supervise(
    work: Callable[[], _Outcome], control: Control, report: Callable[[], None]
) -> tuple[_Outcome, bool]:
    """Run `work` in a thread, and return its outcome and whether Ctrl-C cut it short.

    `report` is called at intervals and once at the end.
    An exception in it stops the work and passes on, as does Ctrl-C before there is a plan.
    """
    interrupted = False
    with ThreadPoolExecutor(1, thread_name_prefix="dsap-rs") as executor:
        try:
            future = executor.submit(work)
            done = False
            while not done:
                try:
                    done = bool(wait([future], _REPORT_SECONDS).done)
                    if not interrupted:
                        report()
                except KeyboardInterrupt:
                    interrupted = True
                    control.stop()
        finally:
            control.stop()
    if interrupted and isinstance(future.exception(), NoPlanError):
        raise KeyboardInterrupt
    return future.result(), interrupted
