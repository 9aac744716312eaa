"""A benchmark's tables: for the terminal, as Markdown and as CSV files."""

from collections import Counter
from collections.abc import Iterator, Sequence

from dsap_rs.benchmarking.figures import Findings, Row
from dsap_rs.model.wording import counted
from dsap_rs.report.spreadsheets import csv_text
from dsap_rs.report.tables import Cell, Table, markdown_table, markdown_text

RUNS, SUMMARY = "runs.csv", "summary.csv"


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
