"""Draw gap against time from the CSV file of benchmarks.race, and print its table.

example:
  python -m benchmarks.chart race.csv --output gap-against-time.svg
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks import markdown
from benchmarks.command import new_parser, require_package, run_command
from benchmarks.observations import Observation, group, label, point_at, read_csv


def main(argv: Sequence[str] | None = None) -> None:
    parser = new_parser("chart", __doc__)
    parser.add_argument("csv", type=Path, metavar="CSV", help="what benchmarks.race wrote")
    parser.add_argument("--output", type=picture, metavar="FILE", help="the chart: .svg or .png")
    options = parser.parse_args(argv)
    if options.output:
        require_package("matplotlib")
    report(read_csv(options.csv), options.output)


def picture(text: str) -> Path:
    """An option's value that must be a place for a chart."""
    path = Path(text)
    if path.suffix not in (".svg", ".png") or not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"{text!r} is no .svg or .png file in an existing folder")
    return path


def report(observations: Sequence[Observation], chart: Path | None) -> None:
    """Print the table, and draw the chart if it has a path."""
    print(*_table(observations), sep="\n")
    if chart is not None:
        from benchmarks.drawing import draw

        draw(observations, chart)


def _table(observations: Sequence[Observation]) -> Iterator[str]:
    limits = sorted({row.time_limit for row in observations})
    yield "Mean gap to the reference cost, by time limit. A dash: not run, or a seed had no plan.\n"
    lines = []
    for (instance, solver), rows in group(observations, lambda o: (o.instance, o.solver)).items():
        points = [point_at(rows, limit) for limit in limits]
        cells = ["-" if point is None else f"{point.mean:.2f}%" for point in points]
        lines.append([instance, label(solver), *cells])
    yield markdown.table(["Instance", "Solver", *(f"{s:g} s" for s in limits)], lines, 2)


if __name__ == "__main__":
    run_command(main)
