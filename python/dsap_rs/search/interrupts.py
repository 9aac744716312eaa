"""Shields results from a Ctrl-C that comes at the wrong moment, or twice."""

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


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold Ctrl-C back until the end of the block, which must be brief."""
    presses = []
    with _handled_by(lambda *_: presses.append(signal.SIGINT)):
        yield
    if presses:
        signal.raise_signal(presses[0])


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
    is_main = threading.current_thread() is threading.main_thread()
    # A handler that a host program has set outside Python could not be put back.
    if not is_main or signal.getsignal(signal.SIGINT) is None:
        yield
        return
    earlier = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)
