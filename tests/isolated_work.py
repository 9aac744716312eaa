"""Generators for a child process, which has to import them by name."""

import os
import sys
import threading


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
