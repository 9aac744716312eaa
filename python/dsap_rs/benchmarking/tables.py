"""The papers' tables, as cells and as Markdown."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from dsap_rs.benchmarking.figures import Findings
from dsap_rs.model.wording import counted

Table = list[list[str]]

_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")


def overview(findings: Findings) -> Table:
    """A header, and a row for each method."""
    return [
        ["Method", "Best gap", "Mean gap", "Hits", "Instances hit", "To best", "Time"],
        *(
            [
                row["method"],
                _percent(row["best_gap_percent"]),
                _percent(row["mean_gap_percent"]),
                f"{row['hits']}/{row['runs']}",
                f"{row['instances_hit']}/{row['instances']}",
                _seconds(row["seconds_to_best"]),
                _seconds(row["seconds"]),
            ]
            for row in findings.by_method
        ),
    ]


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
    parts = [
        "# Benchmark",
        conditions(findings),
        _markdown_table(overview(findings)),
        *map(_escaped, caveats(findings)),
        "## Best cost (mean cost)",
        _markdown_table(_side_by_side(findings)),
    ]
    for row in findings.by_method:
        parts += [f"## {row['method']}", _markdown_table(_in_full(findings, row["method"]))]
    if findings.passed_over:
        parts += ["## Passed over", "\n".join(f"- {_escaped(p)}" for p in findings.passed_over)]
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
    return [
        ["Instance", "Reference", *findings.methods],
        *(
            [name, _cost(findings.references.get(name))]
            + [cells.get((name, method), "-") for method in findings.methods]
            for name in dict.fromkeys(run.instance for run in findings.runs)
        ),
    ]


def _in_full(findings: Findings, method: str) -> Table:
    costs = ("Reference", "Best", "Mean", "Worst")
    return [
        ["Instance", *costs, "Best gap", "Mean gap", "Hits", "To best", "Time"],
        *(
            [
                row["instance"],
                *(_cost(row[title.lower()]) for title in costs),
                _percent(row["best_gap_percent"]),
                _percent(row["mean_gap_percent"]),
                f"{row['hits']}/{row['runs']}",
                _seconds(row["seconds_to_best"]),
                _seconds(row["seconds"]),
            ]
            for row in findings.by_instance
            if row["method"] == method
        ),
    ]


def aligned(table: Sequence[Sequence[str]]) -> Table:
    """Cells padded to their column's width: names to the left, figures to the right."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in table]


def _markdown_table(table: Table) -> str:
    header, *rows = aligned([list(map(_escaped, row)) for row in table])
    rules = ["-" * len(header[0]), *("-" * (len(title) - 1) + ":" for title in header[1:])]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rules, *rows))


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _cost(cost: float | None, places: int = 2) -> str:
    if cost is None:
        return "-"
    return f"{cost:.3g}" if cost < 1 else f"{round(cost, places):.15g}"


def _percent(gap: float | None) -> str:
    return "-" if gap is None else f"{gap:.2f}%"


def _seconds(seconds: float | None) -> str:
    return "-" if seconds is None else f"{seconds:.{3 if seconds < 10 else 1}f} s"
