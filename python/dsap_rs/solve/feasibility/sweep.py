"""Decides a packing from its first period to its last, with the exact model only where needed.

Units are placed greedily. Where that gets stuck, the exact model redoes a window of time around
the trouble. If the window has no solution even with the earlier periods forgotten, neither has the
whole. Otherwise it doubles, at worst until it is the whole.
"""

from dataclasses import dataclass

import numpy as np

from dsap_rs.solve.feasibility.packing import Packing, Stock, Traffic
from dsap_rs.solve.feasibility.stock_model import exact_stocks


@dataclass(frozen=True)
class Conflict:
    """Groups that are proved not to fit together in periods `start` to just before `stop`."""

    start: int
    stop: int
    groups: list[int]


def sweep(packing: Packing) -> list[Stock] | Conflict:
    """The stock in each period, or the part that makes it impossible.

    Raises:
        UndecidedError: If the exact model gives no answer.
    """
    greedy = _Greedy(packing)
    stocks: list[Stock] = []
    while len(stocks) < packing.periods:
        if (stock := greedy.after(stocks)) is not None:
            stocks.append(stock)
        elif conflict := _redo_window(packing, stocks):
            return conflict
    return stocks


def _redo_window(packing: Packing, stocks: list[Stock]) -> Conflict | None:
    """Extend `stocks` by at least a period, changing as few of the last ones as will do."""
    trouble, reach = len(stocks), 0
    while True:
        start, stop = max(0, trouble - reach), min(packing.periods, trouble + reach + 1)
        # Where units may move, each period stands alone, so the first window decides.
        bound = start > 0 and not packing.may_move
        found = exact_stocks(packing.window(start, stop, stocks[start - 1] if bound else None))
        if found is not None:
            stocks[start:] = found
            return None
        free = packing.window(start, stop)
        if not bound or exact_stocks(free) is None:
            return Conflict(start, stop, free.groups)
        reach = max(1, 2 * reach)


class _Greedy:
    """Gives each new unit, the hardest first, the place that others will want least meanwhile."""

    def __init__(self, packing: Packing) -> None:
        self.packing, self.traffic = packing, Traffic(packing)
        self.sizes: list[int] = packing.sizes.tolist()
        choices = packing.allowed.sum(axis=1)
        self.choices: list[int] = choices.tolist()
        # By period and place, the arrivals before it, each shared among the places it may use.
        shares = packing.allowed * (packing.sizes / np.maximum(choices, 1))[:, None]
        arrivals = np.zeros((packing.periods + 2, len(packing.capacity)))
        for group, start in packing.legs[:, :2].tolist():
            arrivals[start + 1] += shares[group]
        self.demand = arrivals.cumsum(axis=0)

    def after(self, stocks: list[Stock]) -> Stock | None:
        """The next period's stock, or None if it is stuck."""
        packing, period = self.packing, len(stocks)
        stock = dict(stocks[-1] if stocks else self.traffic.first_stock())
        new = []
        for group, starting, stopping in self.traffic.changes(period):
            units = stock.pop(group, ())
            if kept := units[len(stopping) :]:
                stock[group] = kept
            # A unit that has only just been let go serves a need that the stock cannot.
            by_stop = sorted(packing.legs[starting, 2].tolist())
            for stop in by_stop[max(0, len(stopping) - len(units)) :]:
                new.append((self.choices[group], -self.sizes[group], group, stop))
        totals = [0] * len(packing.capacity)
        for group, units in stock.items():
            for place in units:
                totals[place] += self.sizes[group]
        loads = np.array(totals, dtype=np.int64)
        for *_, group, stop in sorted(new):
            until = period + 1 if packing.may_move else max(stop, period + 1)
            room = packing.capacity[:, period:until].min(axis=1) - loads
            fitting = np.flatnonzero(packing.allowed[group] & (room >= self.sizes[group]))
            if not fitting.size:
                return None
            rivals = self.demand[until, fitting] - self.demand[period, fitting]
            place = int(fitting[rivals.argmin()])
            stock[group] = (*stock.get(group, ()), place)
            loads[place] += self.sizes[group]
        return None if (loads > packing.capacity[:, period]).any() else stock
