"""What runs tasks, and the loop that gathers their outcomes."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Protocol, TypeVar

from dsap_rs.errors import DsapError, InputError
from dsap_rs.search.interrupts import interrupts_deferred
from dsap_rs.workers.task import Outcome, Task

Key = TypeVar("Key")

# Enough to keep a large cluster busy, without sending it every instance at once.
_MOST_PENDING = 2000
_TICK_SECONDS = 0.1
_HALT_SECONDS = 30


class Pool(Protocol):
    """Somewhere to run tasks."""

    def start(self, task: Task) -> Future[Outcome]:
        """Queue a task."""

    def halt(self) -> bool:
        """Ask the tasks to end with what they have. False if they cannot be reached."""


class Borrowed:
    """A caller's executor, which stays open."""

    def __init__(self, executor: Executor) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise InputError("executor must be a concurrent.futures.Executor")
        # The futures of a Dask client are not the standard ones, but it has an adapter.
        adapter = getattr(executor, "get_executor", None)
        self._executor: Executor = adapter(pure=False) if adapter else executor

    def start(self, task: Task) -> Future[Outcome]:
        return self._executor.submit(task.run)

    def halt(self) -> bool:
        return False


class Lost(DsapError):
    """A run gave no outcome, for a reason that may pass, such as a worker that kept dying."""


def gather(
    pool: Pool,
    tasks: Iterable[tuple[Key, Task]],
    receive: Callable[[Key, Outcome | Lost], None],
    goes_on: Callable[[], bool],
    *,
    await_halted: bool = False,
) -> bool:
    """Hand each outcome to `receive` as it comes, and return whether Ctrl-C ended that.

    Args:
        receive: Gets each outcome once, and is not cut short by Ctrl-C.
        goes_on: Is asked about ten times a second.
        await_halted: After Ctrl-C, wait for what the running tasks have found.
    """
    waiting = iter(tasks)
    pending: dict[Future[Outcome], Key] = {}
    ended: SimpleQueue[Future[Outcome]] = SimpleQueue()

    def deliver(future: Future[Outcome]) -> None:
        if future in pending:
            with interrupts_deferred():
                receive(pending.pop(future), _outcome(future))

    def deliver_next() -> None:
        with suppress(Empty):
            deliver(ended.get(timeout=_TICK_SECONDS))

    try:
        while goes_on():
            for key, task in islice(waiting, _MOST_PENDING - len(pending)):
                with interrupts_deferred():  # A task may be running before `start` returns.
                    future = _started(pool, task)
                    pending[future] = key
                    future.add_done_callback(ended.put)
            if not pending:
                break
            deliver_next()
        return False
    except KeyboardInterrupt:
        with suppress(KeyboardInterrupt):  # A second one ends the waiting.
            for future in [future for future in pending if future.done()]:
                deliver(future)
            if await_halted and pool.halt():
                deadline = time.monotonic() + _HALT_SECONDS
                while pending and time.monotonic() < deadline:
                    deliver_next()
        return True
    finally:
        if pending and not pool.halt():
            for future in pending:
                future.cancel()


def _started(pool: Pool, task: Task) -> Future[Outcome]:
    try:
        return pool.start(task)
    except Exception as error:  # Each kind of executor has its own for being broken or closed.
        failed: Future[Outcome] = Future()
        failed.set_exception(error)
        return failed


def _outcome(future: Future[Outcome]) -> Outcome | Lost:
    if future.cancelled():
        return Lost("the executor cancelled it or lost its scheduler")
    if (error := future.exception()) is None:
        return future.result()
    kind = "" if isinstance(error, DsapError) else f"{type(error).__name__}: "
    return Lost(kind + str(error).partition("\n")[0])
