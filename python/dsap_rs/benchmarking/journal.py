"""What is kept of each run, and the file that it is added to, from which a benchmark resumes."""

import json
import math
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from io import FileIO
from pathlib import Path
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats.atomic import check_folder
from dsap_rs.formats.paths import reporting

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

Key = tuple[str, str, int]

JOURNAL = "runs.jsonl"
_OPENING = b'{"instance":'


@dataclass(frozen=True, kw_only=True)
class Run:
    """A line of the journal.

    Attributes:
        method: Its variant's label.
        status: That of the result, or else `no plan`, `infeasible` or `refused`, with a `message`.
        history: (seconds, cost) at each improvement; the last cost is the checker's.
        settings: What all runs of a benchmark share.
        digest: That of the instance.
    """

    instance: str
    method: str
    seed: int
    status: str
    cost: float | None = None
    lower_bound: float | None = None
    seconds: float | None = None
    iterations: int | None = None
    message: str = ""
    settings: Mapping[str, Any]
    parameters: Mapping[str, Any]
    digest: str
    history: Sequence[Sequence[float]] = ()

    @property
    def key(self) -> Key:
        """No two runs of a benchmark have the same."""
        return self.instance, self.method, self.seed


class Journal:
    """One run a line, in JSON."""

    def __init__(self, path: Path, file: FileIO) -> None:
        self.path = path
        self.runs: dict[Key, Run] = {}
        self._file = file
        file.seek(0)
        content = file.readall()
        *lines, last = content.split(b"\n")
        for number, line in enumerate(lines, 1):
            self._load(number, line)
        try:
            self._load(len(lines) + 1, last)
        except InputError:
            if not _OPENING.startswith(last.rstrip(b"\0")[: len(_OPENING)]):
                raise
            # The writing was cut short, so that run is done again.
            file.truncate(len(content) - len(last))
        else:
            self._write(b"\n" if last else b"")

    def add(self, run: Run) -> None:
        """Return once the run is on the disk."""
        if run.key not in self.runs:
            with reporting(self.path, "written"):
                self._write(json.dumps(asdict(run), separators=(",", ":")).encode() + b"\n")
            self.runs[run.key] = run

    def _write(self, data: bytes) -> None:
        while data:
            data = data[self._file.write(data) :]
        os.fsync(self._file.fileno())

    def _load(self, number: int, line: bytes) -> None:
        if not line.strip():
            return
        try:
            run = Run(**json.loads(line))
            is_sound = _is_sound(run)
        except (ValueError, TypeError, OverflowError, RecursionError):
            is_sound = False
        if not is_sound:
            raise InputError(f"line {number} is not a run; delete the line, and it is run again")
        self.runs.setdefault(run.key, run)


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """The journal of `folder`, for this process alone. A new one needs a new or empty folder."""
    path = folder / JOURNAL
    with reporting(folder, "written"):
        if folder.exists() and not folder.is_dir():
            raise InputError("this is a file; name a folder for the results")
        folder.mkdir(parents=True, exist_ok=True)
        if not path.exists() and any(not each.name.startswith(".") for each in folder.iterdir()):
            raise InputError("it holds other files; name a new or empty folder")
        check_folder(folder)
        file = FileIO(path, "a+")
    with file:
        with reporting(path, "written"):
            _lock(file)
            journal = Journal(path, file)
        yield journal


def _lock(file: FileIO) -> None:
    try:
        if sys.platform == "win32":
            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError("another benchmark is writing there; wait for it") from None
    except OSError:
        pass  # Some network file systems have no locks.


def _is_sound(run: Run) -> bool:
    texts = (run.instance, run.method, run.status, run.message, run.digest)
    figures = [] if run.cost is None else [run.cost, run.lower_bound, run.seconds, run.iterations]
    figures += [figure for seconds, cost in run.history for figure in (seconds, cost)]
    return (
        all(isinstance(text, str) for text in texts)
        and all(isinstance(each, dict) for each in (run.settings, run.parameters))
        and all(each is not None and math.isfinite(each) for each in (run.seed, *figures))
        and bool(run.history) == (run.cost is not None) == (run.seconds is not None)
    )
