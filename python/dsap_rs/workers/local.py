"""Worker processes on this machine.

`ProcessPoolExecutor` would run the user's script again in each, cannot halt a task, and fails
every task when one worker dies. Threads would wait for each other's Python, and skew the times.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Self

from dsap_rs.errors import DsapError
from dsap_rs.workers.task import Outcome, Task

_CHILD = "import sys; sys.path[:] = sys.argv[1:]; from dsap_rs.workers.local import serve; serve()"
_HALT = None
_ATTEMPTS = 3


def jobs_for(threads: int) -> int:
    """How many runs of so many threads fit on the cores that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max((cores or 1) // threads, 1)


class LocalPool:
    """Starts up to `jobs` processes as they are needed. None outlives the `with` block."""

    def __init__(self, jobs: int) -> None:
        self._couriers = ThreadPoolExecutor(jobs, thread_name_prefix="dsap-rs")
        self._workers: list[_Worker] = []
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        self._lock = threading.Lock()
        self._halted = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._halted = True
        for worker in self._workers:
            worker.process.kill()
        self._couriers.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()

    def start(self, task: Task) -> Future[Outcome]:
        return self._couriers.submit(self._run, task)

    def halt(self) -> bool:
        with self._lock:
            self._halted = True
        for worker in self._workers:
            with suppress(OSError):
                worker.send(_HALT)
        return True

    def _run(self, task: Task) -> Outcome:
        for _ in range(_ATTEMPTS):
            if (worker := self._free_worker()) is None:
                return None
            try:
                worker.send(task)
                reply = worker.receive()
            except (OSError, EOFError, pickle.UnpicklingError):
                worker.process.kill()
                code = worker.process.wait()
                continue
            self._idle.put(worker)
            if isinstance(reply, _Fault):
                raise reply
            return reply
        raise DsapError(f"its worker died {_ATTEMPTS} times, last with exit code {code}")

    def _free_worker(self) -> "_Worker | None":
        with self._lock:
            if self._halted:
                return None
            with suppress(Empty):
                return self._idle.get_nowait()
            self._workers.append(_Worker())
            return self._workers[-1]


class _Fault(DsapError):
    """An unforeseen error in a worker, as text, since not every error can be pickled."""


class _Worker:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _CHILD, *sys.path],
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

    def send(self, request: Task | None) -> None:
        with self._sending:
            self._requests.write(pickle.dumps(request))
            self._requests.flush()

    def receive(self) -> Outcome | _Fault:
        reply: Outcome | _Fault = pickle.load(self._replies)
        return reply

    def close(self) -> None:
        self.process.wait()
        self._replies.close()
        with suppress(OSError):
            self._requests.close()


def serve() -> None:
    """The worker's side. It ends with its parent, even one that is killed."""
    # Solvers print from C, so the replies get a descriptor of their own.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    tasks: SimpleQueue[Task] = SimpleQueue()
    halt = threading.Event()

    def listen() -> None:
        try:
            while True:
                if (request := pickle.load(sys.stdin.buffer)) is _HALT:
                    halt.set()
                else:
                    tasks.put(request)
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            reply = pickle.dumps(tasks.get().run(halt.is_set))
        except Exception as error:
            reply = pickle.dumps(_Fault(f"{type(error).__name__}: {error}"))
        replies.write(reply)
        replies.flush()
