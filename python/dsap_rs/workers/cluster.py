"""The workers of a Dask scheduler. It runs a task again if its worker dies."""

import importlib.metadata
import logging
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from dsap_rs.errors import DsapError, InputError
from dsap_rs.workers.task import Outcome, Task, version

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.5
# Whichever of them is busy when the scheduler goes logs a traceback. The lost runs tell it already.
_NOISY_LOGS = ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio")


class ClusterPool:
    """Its tasks go on while a Dask event is set, so that nothing stays behind on the scheduler."""

    def __init__(self, client: Any) -> None:
        from distributed import Event

        self._client = client
        self._executor = client.get_executor(pure=False)
        self._wanted = Event(f"dsap-rs-{uuid.uuid4().hex}", client)
        self._wanted.set()

    def start(self, task: Task) -> Future[Outcome]:
        future: Future[Outcome] = self._executor.submit(dsap_rs_run, task.run, self._wanted.name)
        return future

    def halt(self) -> bool:
        if self._client.status == "running":
            with suppress(OSError):
                self._wanted.clear()
        return True


@contextmanager
def connected(address: str, note: Callable[[str], None]) -> Iterator[ClusterPool]:
    """The pool of the scheduler at `address`, which is left running."""
    try:
        from distributed import Client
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
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler at {address!r}: {error}; {advice}") from None
        stack.callback(client.close)
        try:
            _check_installations(client, note)
            pool = ClusterPool(client)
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
    from distributed import Event

    wanted = Event(event)
    next_poll, is_halted = 0.0, False

    def halted() -> bool:
        nonlocal next_poll, is_halted
        if not is_halted and time.monotonic() >= next_poll:
            is_halted = not wanted.is_set()
            next_poll = time.monotonic() + _POLL_SECONDS
        return is_halted

    return run(halted)
