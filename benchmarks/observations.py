"""What the race measures: its CSV file, and gaps over the seeds."""

import csv
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from statistics import fmean
from typing import TypeVar

from benchmarks.cases import gap
from benchmarks.peers import PEERS
from dsap_rs import InputError

_Key = TypeVar("_Key", bound=Hashable)
_TICKS_PER_DECADE = 30


@dataclass(frozen=True)
class Observation:
    """A row of the CSV file: after `seconds`, a run had a plan of this cost, or None.

    Attributes:
        event: `incumbent` for a peer's improvement; `end` for a run's checked result, or
            `optimal` if that is proved.
    """

    instance: str
    reference: float
    solver: str
    threads: int
    seed: int
    time_limit: float
    event: str
    seconds: float
    cost: float | None


COLUMNS = [field.name for field in fields(Observation)]


@dataclass(frozen=True)
class Point:
    """A solver's gaps at some time, in percent: one for each seed."""

    seconds: float
    gaps: Sequence[float]

    @property
    def mean(self) -> float:
        return fmean(self.gaps)


def read_csv(path: Path) -> list[Observation]:
    """The observations that a race saved."""
    advice = "give a file that benchmarks.race wrote"
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, restval="")
        try:
            observations = [_parse(row) for row in reader]
        except KeyError as error:
            raise InputError(f"{path}: there is no column {error}; {advice}") from None
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}; {advice}") from None
    if not observations:
        raise InputError(f"{path}: there are no rows; {advice}")
    return observations


def _parse(row: dict[str, str]) -> Observation:
    def positive(column: str) -> float:
        if not 0 < float(row[column]) < math.inf:
            raise ValueError(f"{column} must be above 0")
        return float(row[column])

    return Observation(
        instance=row["instance"],
        reference=positive("reference"),
        solver=row["solver"],
        threads=int(row["threads"]),
        seed=int(row["seed"]),
        time_limit=positive("time_limit"),
        event=row["event"],
        seconds=positive("seconds"),
        cost=positive("cost") if row["cost"] else None,
    )


def group(
    rows: Iterable[Observation], key: Callable[[Observation], _Key]
) -> dict[_Key, list[Observation]]:
    """The rows of each key, in order of first appearance."""
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def label(solver: str) -> str:
    """A solver's name in tables and charts."""
    return PEERS[solver].label if solver in PEERS else f"dsap-rs {solver}"


def point_at(rows: Sequence[Observation], limit: float) -> Point | None:
    """What one solver gives on one instance for a time limit; None unless every seed has a plan.

    A method of dsap-rs fits its search to the limit, so each limit is a run of its own, placed at
    the time that it really took. A peer's is the incumbent of its one long run.
    """
    if rows[0].solver in PEERS:
        seconds = limit
        # Its last word counts for its full limit, even if it came a little late.
        usable = [row for row in rows if row.seconds <= limit or row.time_limit == limit]
        usable = [row for row in usable if limit <= row.time_limit]
    else:
        usable = [row for row in rows if row.time_limit == limit]
        seconds = fmean(row.seconds for row in usable) if usable else limit
    best: dict[int, float] = {}
    for row in usable:
        if row.cost is not None:
            best[row.seed] = min(row.cost, best.get(row.seed, math.inf))
    if best.keys() != {row.seed for row in rows}:
        return None
    return Point(seconds, [gap(cost, rows[0].reference) for cost in best.values()])


def curve(rows: Sequence[Observation]) -> list[Point]:
    """Every point of one solver on one instance, in order of time."""
    limits = {row.time_limit for row in rows}
    if rows[0].solver in PEERS:
        limits |= {_next_tick(row.seconds) for row in rows if row.event == "incumbent"}
    return [point for limit in sorted(limits) if (point := point_at(rows, limit))]


def _next_tick(seconds: float) -> float:
    """Rounding up merges a peer's hundreds of incumbents, which keeps the chart's file small."""
    return math.pow(10, math.ceil(math.log10(seconds) * _TICKS_PER_DECADE) / _TICKS_PER_DECADE)
