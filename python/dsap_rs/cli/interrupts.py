"""Shields a search's result from an impatient second Ctrl-C."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

# Long enough to stop and save, after which Ctrl-C must be able to end a wait that hangs.
_GRACE_SECONDS = 3


def interrupts_ignored() -> AbstractContextManager[None]:
    """Ignore Ctrl-C in the block, which must be brief."""
    return _handled_by(signal.SIG_IGN)


def repeats_ignored() -> AbstractContextManager[None]:
    """Count a burst of Ctrl-C as one."""
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return nullcontext()  # Such as a background job, which its shell has told to ignore it.
    deaf_until = 0.0

    def interrupt(*_: object) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _GRACE_SECONDS
            raise KeyboardInterrupt

    return _handled_by(interrupt)


@contextmanager
def _handled_by(handler: Callable[..., None] | signal.Handlers) -> Iterator[None]:
    # Only the main thread is interrupted, and only it may set a handler.
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)
