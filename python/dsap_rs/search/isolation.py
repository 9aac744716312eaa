"""Runs work in a child process, where it can be stopped at once and its crash harms nothing.

`multiprocessing` would run the user's script again in the child, so this starts its own.
Both sides send pickles. The parent sends a call of a generator function, or `HALT`. The child
answers a call with ("item", value) for each value yielded, and then ("end", None or the error).
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, ParamSpec, TypeVar

from dsap_rs._native import Control
from dsap_rs.errors import DsapError

_Arguments = ParamSpec("_Arguments")
_Item = TypeVar("_Item")

_POLL_SECONDS = 0.01
# The child must find the same packages as this process, wherever they came from.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"

# `HALT` sets `halt_requested` in the child, for work that can end early with what it has.
HALT = None
halt_requested = threading.Event()


def isolated(
    control: Control,
    work: Callable[_Arguments, Iterator[_Item]],
    *args: _Arguments.args,
    **kwargs: _Arguments.kwargs,
) -> Iterator[_Item]:
    """Yield what the generator function `work` yields, until it ends or dies or time is up."""
    if control.is_over:
        return
    call = pickle.dumps((work, args, kwargs))
    child, finished = Child(), threading.Event()

    def kill_when_over() -> None:
        while not finished.wait(_POLL_SECONDS):
            if control.is_over:
                child.process.kill()  # What it has sent so far still arrives.

    try:
        threading.Thread(target=kill_when_over, daemon=True).start()
        with suppress(ChildProcessError, MemoryError):
            yield from child.run(call)
    finally:
        finished.set()
        child.close()


class Child:
    """A process that runs one call at a time. It ends with its parent, even one that is killed."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # Ctrl-C is for this process to handle. The flag says so on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        self._requests, self._replies = self.process.stdin, self.process.stdout
        self._sending = threading.Lock()

    def run(self, call: bytes) -> Iterator[Any]:
        """Yield and raise what the pickled (generator function, args, kwargs) does in the child."""
        self.send(call)
        try:
            while (reply := pickle.load(self._replies))[0] == "item":
                yield reply[1]
        except (OSError, EOFError, pickle.UnpicklingError):
            raise ChildProcessError("the child died during a call") from None
        if reply[1] is not None:
            raise reply[1]

    def send(self, request: bytes | None) -> None:
        """Send a call, or `HALT`, which any thread may do."""
        with self._sending, suppress(OSError):  # That the child is dead shows in the reading.
            pickle.dump(request, self._requests)
            self._requests.flush()

    def close(self) -> None:
        """End the process and free its pipes. No thread may still be in `run`."""
        self.process.kill()
        self.process.wait()
        self._replies.close()
        with suppress(OSError):
            self._requests.close()


def serve() -> None:
    """The child's side."""
    # The pipes get descriptors of their own. Solvers print to 1 from C, and on Windows loading
    # numpy deadlocks while a thread is blocked on 0.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    calls: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                if (call := pickle.load(requests)) is HALT:
                    halt_requested.set()
                else:
                    calls.put(call)
        finally:
            os._exit(1)  # The parent is gone.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        for reply in _replies(calls.get()):
            replies.write(reply)
            replies.flush()


def _replies(call: bytes) -> Iterator[bytes]:
    try:
        work, args, kwargs = pickle.loads(call)
        for item in work(*args, **kwargs):
            yield pickle.dumps(("item", item))
        yield pickle.dumps(("end", None))
    except Exception as error:
        try:
            pickle.loads(reply := pickle.dumps(("end", error)))
        except Exception:  # Not every error survives pickling, but its text does.
            reply = pickle.dumps(("end", DsapError(f"{type(error).__name__}: {error}")))
        yield reply
