"""Measure how time and memory grow with the instance, and what a second thread gains.

parts:
  unlimited   `dsap-rs solve` with no limit, on s01, s96 and l3
  first-plan  `dsap-rs solve --iterations 0` on l1, l2, l3, and l3 with ten times its horizon
  threads     the time that two threads need for the mean cost that one reaches in --time-limit

The first two time the whole command in a child process, from starting Python to writing the
checked plan. Memory is the peak resident size of its largest process. Prints Markdown tables.
Needs Linux or macOS.

examples:
  python -m benchmarks.scale
  python -m benchmarks.scale first-plan --instances l1 l2
  python -m benchmarks.scale threads --seeds 5
"""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import markdown
from benchmarks.command import count, new_parser, run_command, seconds
from dsap_rs import DsapError

_INSTANCES = {
    "unlimited": ["s01", "s96", "l3"],
    "first-plan": ["l1", "l2", "l3", "l3x10"],
    "threads": ["l2"],
}
# The recipe of l3, but for its 200 periods.
_L3X10 = ["--rows", "DWWD" * 4, "--columns", "20", "--periods", "2000", "--seed", "103"]
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Usage:
    """What a command printed, and what it took."""

    output: str
    seconds: float
    megabytes: float


def main(argv: Sequence[str] | None = None) -> None:
    options = _parse(argv)
    with TemporaryDirectory() as folder:
        # A child's peak memory starts from its parent's, so `threads`, which loads instances
        # into this process, comes last.
        for part, defaults in _INSTANCES.items():
            if options.parts and part not in options.parts:
                continue
            names = options.instances or defaults
            paths = [_generate(name, Path(folder)) for name in names]
            table = (
                _threads(paths, options) if part == "threads" else _commands(part, paths, options)
            )
            for line in table:
                print(line, flush=True)
            print()


def dsap_rs_command(*arguments: str | Path) -> Usage:
    """Run `dsap-rs` in a child process."""
    command = [sys.executable, "-m", "dsap_rs", *map(str, arguments)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as child:
        assert child.stdout is not None
        output = child.stdout.read()
        # Unlike `getrusage`, this reports on one child alone.
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    elapsed = time.perf_counter() - began
    if child.returncode:
        raise DsapError(f"`dsap-rs {' '.join(command[3:])}` ended with code {child.returncode}")
    return Usage(output, elapsed, usage.ru_maxrss * _BYTES_PER_RSS_UNIT / 1e6)


def _generate(name: str, folder: Path) -> Path:
    path = folder / f"{name}.json"
    if not path.exists():
        dsap_rs_command("generate", *(_L3X10 if name == "l3x10" else [name]), "--output", path)
    return path


def _commands(part: str, paths: Sequence[Path], options: argparse.Namespace) -> Iterator[str]:
    flags = ["--quiet", "--threads", str(options.threads)]
    flags += ["--method", options.method] if options.method else []
    flags += ["--iterations", "0"] if part == "first-plan" else []
    yield f"dsap-rs solve INSTANCE {' '.join(flags)} --output PLAN\n"
    rows = []
    for path in paths:
        usage = dsap_rs_command("solve", path, *flags, "--output", path.with_name("plan.json"))
        cost = next(line for line in usage.output.splitlines() if line.startswith("Cost"))
        row = markdown.measured(
            path.stem,
            f"{_activities(path):,}",
            cost.split()[1],
            f"{usage.seconds:.2f} s",
            f"{usage.megabytes:.0f} MB",
        )
        rows.append(row)
    yield markdown.table(["Instance", "Activities", "Cost", "Wall time", "Peak memory"], rows)


def _activities(path: Path) -> int:
    """Counted without loading the instance, which would raise this process's peak memory."""
    with path.open(encoding="utf-8") as file:
        return sum(line.count('"start":') for line in file)


def _threads(paths: Sequence[Path], options: argparse.Namespace) -> Iterator[str]:
    from benchmarks.speedup import compare_threads

    for path in paths:
        yield from compare_threads(
            path, options.method, options.threads, options.time_limit, options.seeds
        )


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = new_parser("scale", __doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help="any of the parts above (default: all)")
    add(
        "--instances",
        nargs="+",
        metavar="NAME",
        help="in place of a part's own: s01 to s96, l1 to l3, l3x10",
    )
    add("--method", metavar="NAME", help="default: that of dsap-rs")
    add("--threads", type=count, default=2, metavar="N", help="default: 2")
    add = parser.add_argument_group("for the part `threads`").add_argument
    add("--time-limit", type=seconds, default=12, metavar="S", help="of one thread (default: 12)")
    add("--seeds", type=count, default=3, metavar="N", help="run seeds 0 to N-1 (default: 3)")
    options = parser.parse_args(argv)
    if unknown := [part for part in options.parts if part not in _INSTANCES]:
        parser.error(f"unknown part {unknown[0]!r}; choose from {', '.join(_INSTANCES)}")
    return options


if __name__ == "__main__":
    run_command(main)
