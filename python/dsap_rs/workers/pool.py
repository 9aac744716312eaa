"""A run as a task, the pools that run tasks, and the loop that gathers their outcomes."""

import gc
import importlib.metadata
import logging
import pickle
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, Self, TypeVar

from dsap_rs.errors import DsapError, InputError, NoPlanError
from dsap_rs.generator import generate
from dsap_rs.model import Instance
from dsap_rs.search.interrupts import interrupts_deferred
from dsap_rs.search.isolation import HALT, Child, halt_requested
from dsap_rs.search.runner import thread_count
from dsap_rs.solve.result import Result
from dsap_rs.solve.solver import Solver

Key = TypeVar("Key")
# The errors are those that the same run would meet again. None: halted before there was a plan.
Outcome = Result | InputError | NoPlanError | None

# Enough to keep a large cluster busy, without sending it every instance at once.
_MOST_PENDING = 2000
_TICK_SECONDS = 0.1
_HALT_SECONDS = 30
_ATTEMPTS = 3
_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.5
# These log tracebacks when a Dask scheduler goes away, which the lost runs already report.
_NOISY_LOGS = ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio")


@cache
def version() -> str:
    """That of dsap-rs in this process."""
    return importlib.metadata.version("dsap-rs")


@dataclass(frozen=True)
class Task:
    """The arguments of `Solver` and of its `run`: all that a run needs, so a worker reads no file.

    Attributes:
        timed: Whether its times will be compared, and so must not include loading libraries.
    """

    instance: Instance
    options: Mapping[str, Any]
    limits: Mapping[str, Any]
    timed: bool = False
    version: str = field(default_factory=version)

    def run(self, halted: Callable[[], bool] = lambda: False) -> Outcome:
        """Search, and end as on Ctrl-C once `halted` says so."""
        if self.version != version():
            raise DsapError(f"a worker has dsap-rs {version()}; install {self.version} on it")

        def watch(_: object) -> None:
            if halted():
                raise KeyboardInterrupt

        try:
            watch(None)
            solver = Solver(self.instance, **self.options)
            if self.timed:
                _warm_up(self.options["method"])
            return solver.run(**self.limits, progress=watch)
        except (InputError, NoPlanError) as error:
            return error
        except KeyboardInterrupt:
            if halted():
                return None
            raise


@cache
def _warm_up(method: str) -> None:
    with suppress(InputError, NoPlanError):
        Solver(generate(), method, threads=1).run(time_limit=0.05)


class Pool:
    """Runs tasks on an executor, which stays open. Subclasses can also halt them."""

    def __init__(self, executor: Executor) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise InputError("executor must be a concurrent.futures.Executor")
        # The futures of a Dask client are not the standard ones, but it has an adapter.
        adapter = getattr(executor, "get_executor", None)
        self._executor: Executor = adapter(pure=False) if adapter else executor

    def start(self, task: Task) -> Future[Outcome]:
        """Queue a task."""
        return self._executor.submit(task.run)

    def halt(self) -> bool:
        """Ask the tasks to end with what they have. False if they cannot be reached."""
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
                    try:
                        future = pool.start(task)
                    except Exception as error:  # Each executor has its own for being broken.
                        future = Future()
                        future.set_exception(error)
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


def _outcome(future: Future[Outcome]) -> Outcome | Lost:
    if future.cancelled():
        return Lost("the executor cancelled it or lost its scheduler")
    if (error := future.exception()) is None:
        return future.result()
    kind = "" if isinstance(error, DsapError) else f"{type(error).__name__}: "
    return Lost(kind + str(error).partition("\n")[0])


def jobs_for(threads: int) -> int:
    """How many runs of so many threads fit on the cores that this process may use."""
    return max(thread_count(None) // thread_count(threads), 1)


class LocalPool(Pool):
    """Starts up to `jobs` processes as they are needed. None outlives the `with` block.

    `ProcessPoolExecutor` cannot halt a task, and fails every task when one worker dies.
    Threads would wait for each other's Python, and skew the times.
    """

    def __init__(self, jobs: int) -> None:
        super().__init__(ThreadPoolExecutor(jobs, thread_name_prefix="dsap-rs"))
        self._children: dict[int, Child] = {}  # By the thread that waits for it.
        self._lock = threading.Lock()
        self._halted = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._halted = True
            for child in self._children.values():
                child.process.kill()
        self._executor.shutdown(cancel_futures=True)
        for child in self._children.values():
            child.close()

    def start(self, task: Task) -> Future[Outcome]:
        return self._executor.submit(self._run, task)

    def halt(self) -> bool:
        with self._lock:
            self._halted = True
            for child in self._children.values():
                child.send(HALT)
        return True

    def _run(self, task: Task) -> Outcome:
        call, thread = pickle.dumps((_run_in_child, (task,), {})), threading.get_ident()
        for _ in range(_ATTEMPTS):
            with self._lock:
                if self._halted:
                    return None
                child = self._children[thread] = self._children.get(thread) or Child()
            try:
                outcomes: list[Outcome] = list(child.run(call))
                return outcomes[0]
            except Exception as error:
                with self._lock:
                    self._children.pop(thread).close()
                if not isinstance(error, ChildProcessError):
                    raise
        code = child.process.returncode
        raise DsapError(f"its worker died {_ATTEMPTS} times, last with exit code {code}")


def _run_in_child(task: Task) -> Iterator[Outcome]:
    yield task.run(halt_requested.is_set)


class _ClusterPool(Pool):
    """Dask's workers. Tasks go on while the event `wanted` is set, so none is left behind."""

    def __init__(self, client: Any, wanted: Any) -> None:
        super().__init__(client)
        self._client, self._wanted = client, wanted
        self._wanted.set()

    def start(self, task: Task) -> Future[Outcome]:
        return self._executor.submit(dsap_rs_run, task.run, self._wanted.name)

    def halt(self) -> bool:
        if self._client.status == "running":
            with suppress(OSError):
                self._wanted.clear()
        return True


@contextmanager
def connected(address: str, note: Callable[[str], None]) -> Iterator[Pool]:
    """The pool of the Dask scheduler at `address`, which is left running."""
    try:
        from distributed import Client, Event  # Optional, and slow to load.
    except ImportError:
        raise InputError("a scheduler needs Dask; run pip install distributed") from None
    advice = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
    # Without an address, Dask would start a cluster of its own.
    if not address.strip():
        raise InputError(f"the scheduler's address is empty; {advice}")
    with ExitStack() as stack:
        for log in map(logging.getLogger, _NOISY_LOGS):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)
        client, cause = None, ""
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            cause = str(error)
        if client is None:
            # A half-made client closes when it is collected. If that were left until another one
            # starts or stops, it would wait for ever for the lock that the other holds.
            gc.collect()
            raise InputError(f"no Dask scheduler at {address!r}: {cause}; {advice}")
        stack.callback(client.close)
        try:
            _check_installations(client, note)
            pool = _ClusterPool(client, Event(f"dsap-rs-{uuid.uuid4().hex}", client))
        except OSError as error:
            raise DsapError(f"the scheduler at {address!r} stopped answering: {error}") from None
        stack.callback(pool.halt)
        yield pool


def _check_installations(client: Any, note: Callable[[str], None]) -> None:
    found = client.run(importlib.metadata.version, "dsap-rs", on_error="return")
    if not found:
        note("the scheduler has no workers yet; waiting for some")
    places = {f"the worker {address}": each for address, each in found.items()}
    try:
        # It unpickles the tasks too.
        places["the scheduler"] = client.run_on_scheduler(importlib.metadata.version, "dsap-rs")
    except ImportError as error:
        places["the scheduler"] = error
    if problems := [
        f"{place} has {f'dsap-rs {each}' if isinstance(each, str) else 'no dsap-rs'}; "
        f"install dsap-rs {version()} there"
        for place, each in places.items()
        if each != version()
    ]:
        raise InputError(*problems)


def dsap_rs_run(run: Callable[[Callable[[], bool]], Outcome], event: str) -> Outcome:
    """The worker's side. Dask's dashboard shows this function's name."""
    from distributed import Event  # Optional, and slow to load.

    wanted = Event(event)
    # The cache asks the scheduler only once in each slot of `_POLL_SECONDS`.
    is_wanted = lru_cache(maxsize=1)(lambda _slot: wanted.is_set())
    return run(lambda: not is_wanted(time.monotonic() // _POLL_SECONDS))
