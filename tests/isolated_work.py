"""Generators for a child process, which has to import them by name."""

import os
import sys
import threading

from dsap_rs.search.isolation import halt_requested


def noisy_range(stop, *, step):
    for number in range(0, stop, step):
        os.write(sys.stdout.fileno(), b"a solver's log\n")
        yield number


def pid_then_hang():
    yield os.getpid()
    threading.Event().wait()


def pid_for_ever():
    while True:
        yield os.getpid()


def pid_then_die():
    yield os.getpid()
    os._exit(3)


def pid_then_raise(error):
    yield os.getpid()
    raise error


class TwoPartError(Exception):
    """Pickles, but cannot be unpickled."""

    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def raise_two_part_error():
    yield from ()
    raise TwoPartError("this", "that")


def standard_input():
    yield os.read(0, 1)


def wait_for_halt():
    yield "started"
    yield halt_requested.wait()
