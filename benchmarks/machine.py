"""Compare single-machine schedulers: auto, the published GPV and OR-Tools CP-SAT.

The folder has benchmark .dat files and a values.csv with the columns file and best. A machine of
fewer than 75 jobs gets 3 s, and a larger one 10 s. GPV stops sooner, by its own rule. Solvers run
one at a time, and every schedule is checked.

Prints two Markdown tables. Needs: pip install '.[benchmarks]'.

examples:
  python -m benchmarks.machine public/machine
  python -m benchmarks.machine public/machine 'wt*' --solvers auto --seeds 5
"""

import re
from collections.abc import Sequence
from pathlib import Path

from benchmarks.command import run_command
from benchmarks.scheduling import Case, compare, load, parse
from dsap_rs.schedule import read_machine


def main(argv: Sequence[str] | None = None) -> None:
    options = parse("machine", __doc__, argv)
    compare(load(options, _case), "cpsat_machine:solve", options)


def _case(path: Path, values: dict[str, str]) -> Case:
    machine, family = read_machine(path), re.split(r"\d", path.stem)[0]
    limit = 3 if len(machine.jobs) < 75 else 10
    return Case(path.stem, family, machine, float(values["best"]), limit, "gpv")


if __name__ == "__main__":
    run_command(main)
