from typing import Final, Self, final

from dsap_rs.solve.compile.arrays import Arrays

__all__ = ["MAX_COST", "MAX_DISTANCE", "MAX_SIZE", "Control", "Layout", "Problem"]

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
    def record(self, cost: int) -> None: ...
    def raise_lower_bound(self, bound: int) -> None: ...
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
class Problem:
    def __new__(
        cls, arrays: Arrays, precedent: Layout | None = None, change_penalty: int = 0
    ) -> Self: ...
    def complete(self, run: Control, start: Layout | None = None) -> tuple[int, Layout] | None: ...
    def anneal(self, run: Control, start: Layout) -> tuple[int, Layout] | None: ...
    def gfl(
        self,
        run: Control,
        flows: list[list[int]],
        alpha: float,
        patience: int,
        tenure: tuple[int, int, int],
    ) -> tuple[int, Layout] | None: ...
