"""Runs a MIP in a child process, where it can be stopped at once and its crash harms nothing.

`multiprocessing` would run the user's script again in the child, so this starts its own.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, ParamSpec, TypeVar

from dsap_rs._native import Control

_Arguments = ParamSpec("_Arguments")
_Item = TypeVar("_Item")

_POLL_SECONDS = 0.01
_END = object()
# The child must find the same packages as this process, wherever they came from.
_CHILD = (
    "import sys; sys.path[:] = sys.argv[1:]; from dsap_rs.search.isolation import serve; serve()"
)


def isolated(
    control: Control,
    work: Callable[_Arguments, Iterator[_Item]],
    *args: _Arguments.args,
    **kwargs: _Arguments.kwargs,
) -> Iterator[_Item]:
    """Yield what the generator function `work` yields, until it ends or dies or time is up."""
    if control.is_over:
        return
    request = pickle.dumps((work, args, kwargs))
    child = subprocess.Popen(
        [sys.executable, "-c", _CHILD, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for this process to handle.
    )
    assert child.stdin is not None
    assert child.stdout is not None
    items: SimpleQueue[Any] = SimpleQueue()
    courier = threading.Thread(target=_converse, args=(child.stdin, child.stdout, request, items))
    courier.start()
    try:
        while True:
            if control.is_over:
                child.kill()  # What it has sent so far still arrives, and then the end.
            with suppress(Empty):
                item = items.get(timeout=_POLL_SECONDS)
                if item is _END:
                    return
                if isinstance(item, Exception):
                    raise item
                yield item
    finally:
        child.kill()
        courier.join()
        child.wait()
        child.stdout.close()
        with suppress(OSError):
            child.stdin.close()


def _converse(
    to_child: IO[bytes], from_child: IO[bytes], request: bytes, items: SimpleQueue[Any]
) -> None:
    try:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            to_child.write(request)
            to_child.flush()
            while True:
                items.put(pickle.load(from_child))
    finally:
        items.put(_END)


def serve() -> None:
    """The child's side."""
    # Solvers print from C, so the replies get a descriptor of their own.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        work, args, kwargs = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        for item in work(*args, **kwargs):
            replies.write(pickle.dumps(item))
            replies.flush()
    except MemoryError:
        pass
    except Exception as error:
        pickle.dump(error, replies)
        replies.flush()
    os._exit(0)


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)
