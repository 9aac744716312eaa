"""Tells which files are read: a path may stand for a folder's files, or for those beside it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_watcher: ContextVar[Callable[[Path], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def reads_watched(watcher: Callable[[Path], None]) -> Iterator[None]:
    """Call `watcher` before this thread reads a file. It may refuse with an InputError."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def announce_read(path: Path) -> None:
    """The readers' side."""
    if watcher := _watcher.get():
        watcher(path)
