"""Checks on the numbers that callers pass."""

import os
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, cast

from dsap_rs.errors import InputError
from dsap_rs.model.wording import shown

LAST_SEED = 2**64 - 1
MOST_THREADS = 1024


class ArgumentError(InputError):
    """Its message mentions the arguments `names`, which a command line spells in its own way."""

    def __init__(self, message: str, names: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.names = names


def number(name: str, value: object, least: float, most: float, *, whole: bool = False) -> float:
    """`value`, which may be text, as a number from `least` to `most`."""
    if isinstance(value, str | (Integral if whole else Real)) and not isinstance(value, bool):
        with suppress(ValueError, OverflowError):
            converted = int(cast("int", value)) if whole else float(value)
            if least <= converted <= most:
                return converted
    kind = "a whole number" if whole else "a number"
    raise ArgumentError(f"{name} is {shown(value)}; give {kind} from {least:,} to {most:,}", [name])


def integer(name: str, value: object, least: int, most: int) -> int:
    """`value` as a whole number from `least` to `most`."""
    return int(number(name, value, least, most, whole=True))


def seconds(name: str, value: object) -> float:
    """`value` as a length of time."""
    return number(name, value, 0, 10**9)


def checked_limits(time_limit: object, iterations: object) -> dict[str, Any]:
    """The two limits of a run, as plain numbers or None."""
    return {
        "time_limit": None if time_limit is None else seconds("time_limit", time_limit),
        "iterations": None if iterations is None else integer("iterations", iterations, 0, 10**15),
    }


def check_progress(progress: object, takes: str = "a Progress") -> None:
    """Raise InputError unless it is a function or None."""
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function that takes {takes}")


def thread_count(threads: object) -> int:
    """`threads`, or for None one for each core that this process may use."""
    if threads is not None:
        return integer("threads", threads, 1, MOST_THREADS)
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MOST_THREADS)
