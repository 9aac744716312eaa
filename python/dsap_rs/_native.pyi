from collections.abc import Mapping, Sequence
from typing import Final, Self, TypeAlias, final

from dsap_rs.solve.compile.arrays import Arrays

__all__ = [
    "MAX_COST",
    "MAX_DISTANCE",
    "MAX_SIZE",
    "Control",
    "Layout",
    "LocalSearch",
    "Machine",
    "Problem",
    "Project",
    "Shop",
    "asp",
    "size",
]

MAX_COST: Final[int]
MAX_DISTANCE: Final[int]
MAX_SIZE: Final[int]

@final
class Control:
    def __new__(
        cls,
        *,
        seed: int = 0,
        threads: int = 1,
        time_limit: float | None = None,
        iterations: int | None = None,
    ) -> Self: ...
    def stop(self) -> None: ...
    def extend(self, seconds: float) -> None: ...
    def record(self, cost: int) -> None: ...
    def raise_lower_bound(self, bound: int) -> None: ...
    @property
    def lower_bound(self) -> int: ...
    @property
    def threads(self) -> int: ...
    @property
    def is_over(self) -> bool: ...
    @property
    def elapsed(self) -> float: ...
    @property
    def remaining(self) -> float | None: ...
    @property
    def fraction(self) -> float: ...
    @property
    def iterations(self) -> int: ...
    @property
    def best(self) -> int | None: ...
    @property
    def history(self) -> list[tuple[float, int]]: ...

@final
class Layout:
    def __new__(
        cls, workspaces: list[int | None], ends: list[int], stays: list[tuple[int, int, int, int]]
    ) -> Self: ...
    @property
    def workspaces(self) -> list[int | None]: ...
    @property
    def ends(self) -> list[int]: ...
    @property
    def stays(self) -> list[tuple[int, int, int, int]]: ...

@final
class LocalSearch:
    @staticmethod
    def vnd(moves: list[str]) -> LocalSearch: ...
    @staticmethod
    def best_moves(moves: list[str], *, patience: int, duration: int = 0) -> LocalSearch: ...
    @staticmethod
    def activity_moves(
        *, patience: int, tenure: tuple[int, int, int], with_m3: bool
    ) -> LocalSearch: ...
    @staticmethod
    def annealing(
        *,
        temperature: float,
        cooling: float,
        sweeps: int,
        patience: int,
        idle_share: float,
        by_period: bool,
    ) -> LocalSearch: ...

@final
class Problem:
    def __new__(
        cls, arrays: Arrays, precedent: Layout | None = None, change_penalty: int = 0
    ) -> Self: ...
    def complete(self, run: Control, start: Layout | None = None) -> tuple[int, Layout] | None: ...
    def anneal(
        self, run: Control, start: Layout, *, warm_up: bool = False
    ) -> tuple[int, Layout] | None: ...
    def pilot(self, run: Control, start: Layout, seconds: float) -> tuple[int, Layout] | None: ...
    def prove(
        self, run: Control, ceiling: int, *, branching: int, spreading: int, exact_room: bool
    ) -> tuple[int, Layout] | None: ...
    def multistart(
        self,
        run: Control,
        start: str | Layout | list[list[int]],
        searches: Sequence[LocalSearch],
        *,
        alpha: float | None,
        elite: int,
    ) -> tuple[int, Layout] | None: ...

_Answer: TypeAlias = tuple[list[int], list[list[int]], list[int] | None]

@final
class Project:
    def __new__(
        cls,
        scenarios: list[tuple[float, list[int]]],
        needs: list[list[int]],
        predecessors: list[list[int]],
        aim: dict[str, object],
    ) -> Self: ...
    def auto(self, run: Control) -> _Answer: ...
    def exact(self, run: Control) -> _Answer: ...
    def generate(self, run: Control, parallel: bool) -> _Answer: ...

def asp(project: Project, run: Control, settings: Mapping[str, object]) -> _Answer: ...
def size(project: Project, run: Control, settings: Mapping[str, object]) -> _Answer: ...

@final
class Shop:
    def __new__(cls, routes: list[list[tuple[int, int]]]) -> Self: ...
    def auto(self, run: Control) -> list[list[int]]: ...
    def vns(self, run: Control, alpha: float, neighbourhoods: int) -> list[list[int]]: ...

@final
class Machine:
    MAX_COST: Final[int]
    def __new__(cls, jobs: Sequence[Sequence[int]], setups: Sequence[Sequence[int]]) -> Self: ...
    def auto(self, run: Control) -> list[int]: ...
    def gpv(
        self, run: Control, gamma: float, patience: Sequence[int], reduced: bool
    ) -> list[int]: ...
    def best_starts(self, order: Sequence[int]) -> tuple[int, list[int]]: ...
