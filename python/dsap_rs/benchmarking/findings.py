"""A benchmark's figures, by run, instance and method, and the tables that show them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, stdev
from typing import Any

from dsap_rs.benchmarking.journal import Run
from dsap_rs.model.wording import counted
from dsap_rs.report.spreadsheets import csv_text
from dsap_rs.report.tables import Cell, Table, markdown_table, markdown_text

RUNS, SUMMARY = "runs.csv", "summary.csv"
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


def table_files(findings: Findings) -> dict[str, bytes]:
    """The files, by name."""
    return {
        RUNS: _csv(findings.by_run),
        SUMMARY: _csv(findings.by_instance),
        "tables.md": markdown(findings).encode(errors="backslashreplace"),
    }


def overview(findings: Findings) -> Table:
    """A row for each method."""
    header = ["Method", "Best gap", "Mean gap", "Hits", "Instances hit", "To best", "Time"]
    rows = [
        [row["method"], *_quality(row), f"{row['instances_hit']}/{row['instances']}", *_times(row)]
        for row in findings.by_method
    ]
    return Table("Overview", header, rows, figures_from=1)


def caveats(findings: Findings) -> Iterator[str]:
    """What a reader of the overview must know."""
    if (done := len(findings.runs)) < findings.planned:
        yield f"Only {done} of {findings.planned} runs have ended."
    instances = {run.instance for run in findings.runs}
    if unknown := len(instances - set(findings.known)):
        which = "" if unknown == len(instances) else f" on {unknown} of {len(instances)} instances"
        yield f"Gaps and hits are against the best of these runs{which}, for want of a reference."
    failures = [run for run in findings.runs if run.cost is None]
    for method, count in Counter(run.method for run in failures).items():
        first = next(run for run in failures if run.method == method)
        cause = first.message.partition("\n")[0]
        yield (
            f"{method} has no plan in {count} of its runs, which its gaps and times leave out. "
            f"On {first.instance}: {cause}"
        )
    if count := sum(r["cost"] is not None and r["gap_percent"] is None for r in findings.by_run):
        yield f"The gaps leave out {count} of the runs, which are above a reference of 0."


def markdown(findings: Findings) -> str:
    """The overview, the methods side by side, and then each in full."""
    parts = ["# Benchmark", conditions(findings), markdown_table(overview(findings))]
    parts += map(markdown_text, caveats(findings))
    in_full = (_in_full(findings, row["method"]) for row in findings.by_method)
    for table in (_side_by_side(findings), *in_full):
        parts += [f"## {table.name}", markdown_table(table)]
    if findings.passed_over:
        items = (f"- {markdown_text(problem)}" for problem in findings.passed_over)
        parts += ["## Passed over", "\n".join(items)]
    return "\n\n".join(parts) + "\n"


def conditions(findings: Findings) -> str:
    """One sentence on what was run."""
    settings, runs = findings.settings, findings.runs
    limits = []
    if settings["time_limit"] is not None:
        limits.append(f"{settings['time_limit']:g} s")
    if settings["iterations"] is not None:
        limits.append(counted(settings["iterations"], "iteration"))
    instances = counted(len({run.instance for run in runs}), "instance")
    seeds = counted(len({run.seed for run in runs}), "seed")
    budget = " or ".join(limits) or "its method's own budget"
    threads = counted(settings["threads"], "thread")
    return (
        f"{instances}, {seeds}; each run has {budget} on {threads}; dsap-rs {settings['version']}."
    )


def _side_by_side(findings: Findings) -> Table:
    cells = {
        (row["instance"], row["method"]): f"{_cost(row['best'])} ({_cost(row['mean'], 1)})"
        for row in findings.by_instance
        if row["plans"]
    }
    rows = [
        [name, _cost(findings.references.get(name))]
        + [cells.get((name, method), "-") for method in findings.methods]
        for name in dict.fromkeys(run.instance for run in findings.runs)
    ]
    header = ["Instance", "Reference", *findings.methods]
    return Table("Best cost (mean cost)", header, rows, figures_from=1)


def _in_full(findings: Findings, method: str) -> Table:
    costs = ("Reference", "Best", "Mean", "Worst")
    header = ["Instance", *costs, "Best gap", "Mean gap", "Hits", "To best", "Time"]
    rows = [
        [
            row["instance"],
            *(_cost(row[cost.lower()]) for cost in costs),
            *_quality(row),
            *_times(row),
        ]
        for row in findings.by_instance
        if row["method"] == method
    ]
    return Table(method, header, rows, figures_from=1)


def _csv(rows: Sequence[Row]) -> bytes:
    text = csv_text(Table("", list(rows[0]), [list(map(_field, row.values())) for row in rows]))
    # Excel needs the byte-order mark for other letters, but it trips some statistics programs.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _field(value: Cell) -> Cell:
    """Floats lose the noise after 15 digits, and whole ones their decimal point."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.15g}")
    return value


def _cost(cost: float | None, places: int = 2) -> str:
    if cost is None:
        return "-"
    return f"{cost:.3g}" if cost < 1 else f"{round(cost, places):.15g}"


def _quality(row: Row) -> list[str]:
    gaps = (row["best_gap_percent"], row["mean_gap_percent"])
    return [
        *("-" if gap is None else f"{gap:.2f}%" for gap in gaps),
        f"{row['hits']}/{row['runs']}",
    ]


def _times(row: Row) -> list[str]:
    times = (row["seconds_to_best"], row["seconds"])
    return ["-" if time is None else f"{time:.{3 if time < 10 else 1}f} s" for time in times]
