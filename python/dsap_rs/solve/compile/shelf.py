"""A look-up for matching the parts of one plan to those of another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

_Item = TypeVar("_Item")


class Shelf(Generic[_Item]):
    """Items by place and period, each to be taken once."""

    def __init__(
        self,
        items: Sequence[_Item],
        place: Callable[[_Item], Hashable],
        period: Callable[[_Item], int],
    ) -> None:
        self._place, self._period = place, period
        self._items: defaultdict[Hashable, dict[int, list[_Item]]] = defaultdict(dict)
        for item in items:
            self._items[place(item)].setdefault(period(item), []).append(item)

    def nearest(self, place: Hashable, period: int, *, exactly: bool) -> _Item | None:
        by_period = self._items[place]
        if by_period and not exactly:
            period = min(by_period, key=lambda other: abs(other - period))
        return by_period[period][0] if period in by_period else None

    def take(self, item: _Item) -> _Item:
        by_period, period = self._items[self._place(item)], self._period(item)
        by_period[period].remove(item)
        if not by_period[period]:
            del by_period[period]
        return item
