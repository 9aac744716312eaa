"""A benchmark's runs as figures: by run, by instance and method, and by method."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, stdev
from typing import Any

from dsap_rs.benchmarking.journal import Run

Row = dict[str, Any]


@dataclass(frozen=True)
class Findings:
    """The runs that have ended, in the order of the instances, methods and seeds.

    Attributes:
        planned: How many runs there are when all have ended.
        known: The costs of the reference file, by instance.
        target: How far above the reference, in percent, a run is on target.
        passed_over: Why each invalid instance is.
    """

    runs: Sequence[Run]
    planned: int
    methods: Sequence[str]
    settings: Mapping[str, Any]
    known: Mapping[str, float]
    target: float
    passed_over: Sequence[str]

    @cached_property
    def references(self) -> dict[str, float]:
        """By instance: the known cost, or else the best of these runs."""
        return best_costs(self.runs) | dict(self.known)

    @cached_property
    def by_run(self) -> list[Row]:
        """The rows of runs.csv."""
        return list(map(self._run_row, self.runs))

    @cached_property
    def by_instance(self) -> list[Row]:
        """The rows of summary.csv: one for each instance and method."""
        groups = defaultdict(list)
        for row in self.by_run:
            groups[row["instance"], row["method"]].append(row)
        return list(map(_over_seeds, groups.values()))

    @cached_property
    def by_method(self) -> list[Row]:
        """Means over the instances, each of which counts alike."""
        groups = ([row for row in self.by_instance if row["method"] == m] for m in self.methods)
        return [_over_instances(rows) for rows in groups if rows]

    def _run_row(self, run: Run) -> Row:
        reference = self.references.get(run.instance)
        target = (reference or 0) * (1 + self.target / 100)
        return {
            "instance": run.instance,
            "method": run.method,
            "seed": run.seed,
            "status": run.status,
            "cost": run.cost,
            "lower_bound": run.lower_bound,
            "reference": reference,
            "gap_percent": _gap(run.cost, reference),
            "hit": int(run.cost is not None and _reaches(run.cost, reference or 0)),
            "seconds": run.seconds,
            "seconds_to_best": run.history[-1][0] if run.history else None,
            "seconds_to_target": next(
                (at for at, cost in run.history if _reaches(cost, target)), None
            ),
            "iterations": run.iterations,
            "message": run.message,
        }


def best_costs(runs: Iterable[Run]) -> dict[str, float]:
    """The least cost of each instance that has a plan."""
    costs = [(run.cost, run.instance) for run in runs if run.cost is not None]
    return {name: cost for cost, name in sorted(costs, reverse=True)}


def _over_seeds(rows: Sequence[Row]) -> Row:
    costs, reference = _values(rows, "cost"), rows[0]["reference"]
    best, mean = min(costs, default=None), _mean(rows, "cost")
    return {
        "instance": rows[0]["instance"],
        "method": rows[0]["method"],
        "runs": len(rows),
        "plans": len(costs),
        "reference": reference,
        "best": best,
        "mean": mean,
        "worst": max(costs, default=None),
        "stdev": stdev(costs) if len(costs) > 1 else None,
        "best_gap_percent": _gap(best, reference),
        "mean_gap_percent": _gap(mean, reference),
        "hits": sum(_values(rows, "hit")),
        "seconds": _mean(rows, "seconds"),
        "seconds_to_best": _mean(rows, "seconds_to_best"),
    }


def _over_instances(rows: Sequence[Row]) -> Row:
    means = ("best_gap_percent", "mean_gap_percent", "seconds", "seconds_to_best")
    return {
        "method": rows[0]["method"],
        "instances": len(rows),
        "instances_hit": sum(row["hits"] > 0 for row in rows),
        **{column: sum(_values(rows, column)) for column in ("runs", "plans", "hits")},
        **{column: _mean(rows, column) for column in means},
    }


def _reaches(cost: float, target: float) -> bool:
    """Whether `cost` is at most `target`, but for the rounding of floats."""
    return cost <= target or math.isclose(cost, target)


def _gap(cost: float | None, reference: float | None) -> float | None:
    """How far a cost is above the reference, in percent. Nothing is a share of 0."""
    if cost is None or reference is None:
        return None
    if math.isclose(cost, reference):
        return 0.0
    return 100 * (cost - reference) / reference if reference else None


def _values(rows: Iterable[Row], column: str) -> list[float]:
    return [row[column] for row in rows if row[column] is not None]


def _mean(rows: Iterable[Row], column: str) -> float | None:
    values = _values(rows, column)
    return fmean(values) if values else None
