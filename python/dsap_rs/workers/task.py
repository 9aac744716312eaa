"""One run, with everything it needs, so that a worker reads no file."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import dsap_rs
from dsap_rs.errors import DsapError, InputError, NoPlanError
from dsap_rs.model import Instance
from dsap_rs.solve.result import Result

Halted = Callable[[], bool]
# The errors are those that the same run would meet again. None: halted before there was a plan.
Outcome = Result | InputError | NoPlanError | None


@cache
def version() -> str:
    """That of dsap-rs in this process."""
    return dsap_rs.__version__


@dataclass(frozen=True)
class Task:
    """The arguments of `Solver` and of its `run`.

    Attributes:
        timed: Whether its times will be compared, and so must not include loading libraries.
    """

    instance: Instance
    options: Mapping[str, Any]
    limits: Mapping[str, Any]
    timed: bool = False
    version: str = field(default_factory=version)

    def run(self, halted: Halted = lambda: False) -> Outcome:
        """Search, and end as on Ctrl-C once `halted` says so."""
        if self.version != version():
            raise DsapError(f"a worker has dsap-rs {version()}; install {self.version} on it")

        def watch(_: object) -> None:
            if halted():
                raise KeyboardInterrupt

        if halted():
            return None
        try:
            solver = dsap_rs.Solver(self.instance, **self.options)
            if self.timed:
                _warm_up(self.options["method"])
            return solver.run(**self.limits, progress=watch)
        except (InputError, NoPlanError) as error:
            return error
        except KeyboardInterrupt:
            if halted():
                return None
            raise


@cache
def _warm_up(method: str) -> None:
    with suppress(InputError, NoPlanError):
        dsap_rs.Solver(dsap_rs.generate(), method, threads=1).run(time_limit=0.05)
