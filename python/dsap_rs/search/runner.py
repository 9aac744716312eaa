"""Runs any solver's search: checks its arguments, finds its method and reports its progress."""

import math
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, TypeVar, cast

from dsap_rs._native import Control
from dsap_rs.errors import InputError, NoPlanError
from dsap_rs.model.values import exact, exact_arithmetic
from dsap_rs.model.wording import Speller, listed, shown

_Outcome = TypeVar("_Outcome")

DEFAULT_METHOD = "auto"
LAST_SEED = 2**64 - 1
MOST_THREADS = 1024
_REPORT_SECONDS = 0.1
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Argument(str):
    """The name of an argument in a message. A command line spells it in its own way."""


class ArgumentError(InputError):
    """Its message is its `parts` put together, some of which are an `Argument`."""

    def __init__(self, *parts: str) -> None:
        super().__init__("".join(parts))
        self.parts = parts


def number(name: str, value: object, least: float, most: float, *, whole: bool = False) -> float:
    """`value`, which may be text, as a number from `least` to `most`."""
    if isinstance(value, str | (Integral if whole else Real)) and not isinstance(value, bool):
        with suppress(ValueError, OverflowError):
            converted = int(cast("int", value)) if whole else float(value)
            if least <= converted <= most:
                return converted
    kind = "a whole number" if whole else "a number"
    raise ArgumentError(
        Argument(name), f" is {shown(value)}; give {kind} from {least:,} to {most:,}"
    )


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


@dataclass(frozen=True)
class Parameter:
    """What tunes a method. Its default tells its kind: a switch, a number or one of `choices`.

    Attributes:
        several: Whether it takes a list of `choices`, which is kept as text with commas.
    """

    default: float | str
    meaning: str
    least: float = 0
    most: float = 10**9
    choices: tuple[str, ...] = ()
    several: bool = False

    def read(self, name: str, value: object) -> float | str:
        """`value`, which may be text, in the form of the default."""
        if self.several:
            return self._list(name, value)
        if self.choices:
            return self._choice(name, "is", value)
        if not isinstance(self.default, bool):
            return number(name, value, self.least, self.most, whole=isinstance(self.default, int))
        if not isinstance(value, str | int) or str(value).casefold() not in _SWITCH:
            raise ArgumentError(Argument(name), f" is {shown(value)}; give true or false")
        return _SWITCH[str(value).casefold()]

    def _list(self, name: str, value: object) -> str:
        items = value.split(",") if isinstance(value, str) else value
        if not isinstance(items, list | tuple) or not items:
            advice = f"give a list such as {self.default}"
            raise ArgumentError(Argument(name), f" is {shown(value)}; {advice}")
        return ",".join(dict.fromkeys(self._choice(name, "has", item) for item in items))

    def _choice(self, name: str, verb: str, value: object) -> str:
        text = value.strip() if isinstance(value, str) else ""
        for choice in self.choices:
            if choice.casefold() == text.casefold():
                return choice
        advice = Speller(self.choices).advice(text, f"choose from {', '.join(self.choices)}")
        raise ArgumentError(Argument(name), f" {verb} {shown(value)}; {advice}")


@dataclass(frozen=True)
class Method:
    """An entry in a solver's table of methods.

    Attributes:
        iterations: The budget of a run that is given no limit; None if the method sets its own.
        published: Whether it is from the literature, and so must find its plans unaided.
        conflicts: What is wrong with the parameters' values together, given which were changed.
    """

    summary: str
    iterations: int | None = None
    published: bool = True
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    conflicts: Callable[[Mapping[str, Any], set[str]], Iterable[str]] = lambda *_: ()


def find_method(methods: Mapping[str, Method], name: str) -> Method:
    """The method of that name."""
    if not isinstance(name, str) or name not in methods:
        advice = Speller(methods).advice(str(name), f"choose from {', '.join(methods)}")
        raise InputError(f"unknown method {name!r}; {advice}")
    return methods[name]


def settings(
    methods: Mapping[str, Method], name: str, given: Mapping[str, object]
) -> dict[str, Any]:
    """All of a method's parameters: as given, in values or text, or else their defaults."""
    known = methods[name].parameters
    values: dict[str, Any] = {key: parameter.default for key, parameter in known.items()}
    for key, value in given.items():
        if key not in known:
            advice = Speller(known).advice(str(key), f"it has {listed(list(known))}")
            raise InputError(f"method {name!r} has no parameter {key!r}; {advice}")
        values[key] = known[key].read(key, value)
    changed = {key for key in known if values[key] != known[key].default}
    if conflicts := list(methods[name].conflicts(values, changed)):
        raise InputError(*conflicts)
    return values


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A running search.

    Attributes:
        elapsed: Seconds since it began.
        fraction: How much of its time or iterations is used, from 0 to 1.
        cost: The best cost or objective so far, with any change penalties, if there is one.
        lower_bound: What no answer can beat.
    """

    elapsed: float
    fraction: float
    cost: float | None
    lower_bound: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Record:
    """How a search went: the fields that every solver's result has.

    Attributes:
        runtime: In seconds.
        history: (seconds, `Progress.cost`) at each improvement.
        interrupted: Whether Ctrl-C ended the search.
    """

    method: str
    seed: int
    runtime: float
    iterations: int
    history: tuple[tuple[float, float], ...]
    interrupted: bool


def search_text(record: Record) -> str:
    """Such as `auto, seed 0, 1.25 s`."""
    ending = ", interrupted" if record.interrupted else ""
    return f"{record.method}, seed {record.seed}, {record.runtime:.2f} s{ending}"


def gap_text(cost: float, bound: float) -> str:
    """The share of a cost above 0 that may be saved. Rounded up, so that "at most" is true."""
    with exact_arithmetic():
        per_mille = math.ceil(1000 * (exact(cost) - exact(max(bound, 0))) / exact(cost))
    return f"{max(per_mille, 0) / 10:.1f}%"


class Runner:
    """A method with all its parameters, a seed and a number of threads."""

    def __init__(
        self,
        methods: Mapping[str, Method],
        name: str | None,
        seed: int,
        threads: int | None,
        parameters: Mapping[str, object] | None,
    ) -> None:
        self.name = DEFAULT_METHOD if name is None else name
        self.method = find_method(methods, self.name)
        if not isinstance(parameters, Mapping | None):
            raise InputError("parameters must be a mapping from names to values")
        self.parameters = settings(methods, self.name, parameters or {})
        self._seed = integer("seed", seed, 0, LAST_SEED)
        self._threads = thread_count(threads)

    def limits(
        self, time_limit: float | None, iterations: int | None
    ) -> tuple[float | None, int | None]:
        """The caller's limits, checked; or for none, the method's own."""
        if time_limit is None and iterations is None:
            return None, self.method.iterations
        limits = checked_limits(time_limit, iterations)
        return limits["time_limit"], limits["iterations"]

    def run(
        self,
        work: Callable[[Control], _Outcome],
        user_cost: Callable[[int], float],
        time_limit: float | None,
        iterations: int | None,
        progress: Callable[[Progress], object] | None,
    ) -> tuple[_Outcome, Record]:
        """Do `work` on a thread, which leaves the caller's free for Ctrl-C and `progress`.

        An exception in `progress` stops the work and passes on, as does Ctrl-C before there is a
        plan. The limits are those from `limits`; `user_cost` converts the control's integer costs.
        """
        check_progress(progress)
        control = Control(
            seed=self._seed, threads=self._threads, time_limit=time_limit, iterations=iterations
        )
        done = interrupted = False
        with ThreadPoolExecutor(1, thread_name_prefix="dsap-rs") as executor:
            try:
                future = executor.submit(work, control)
                while not done:
                    try:
                        done = bool(wait([future], _REPORT_SECONDS).done)
                        if progress is not None and not interrupted:
                            progress(_progress_of(control, user_cost))
                    except KeyboardInterrupt:
                        interrupted = True
                        control.stop()
            finally:
                control.stop()
        if interrupted and isinstance(future.exception(), NoPlanError):
            raise KeyboardInterrupt
        return future.result(), Record(
            method=self.name,
            seed=self._seed,
            runtime=control.elapsed,
            iterations=control.iterations,
            history=tuple((seconds, user_cost(cost)) for seconds, cost in control.history),
            interrupted=interrupted,
        )


def _progress_of(control: Control, user_cost: Callable[[int], float]) -> Progress:
    return Progress(
        elapsed=control.elapsed,
        fraction=control.fraction,
        cost=None if control.best is None else user_cost(control.best),
        lower_bound=user_cost(control.lower_bound),
    )
