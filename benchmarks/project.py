"""Compare project schedulers: auto, the published method and OR-Tools CP-SAT.

The folder has PSPLIB .sm or Patterson .rcp files and a values.csv with the columns file, best,
deadline and costs. A row with a deadline and costs, such as "4,10,4,1", asks for the least
availability cost in 10 s, where the published method is scatter search. Any other asks for the
shortest makespan in 3 s, where it is ASP. Solvers run one at a time, and every schedule is checked.

Prints two Markdown tables. Needs: pip install '.[benchmarks]'.

examples:
  python -m benchmarks.project public/project
  python -m benchmarks.project public/project 'j120*' --solvers auto --seeds 5
"""

from collections.abc import Sequence
from pathlib import Path

from benchmarks.command import run_command
from benchmarks.scheduling import Case, compare, load, parse
from dsap_rs.schedule import read_project


def main(argv: Sequence[str] | None = None) -> None:
    options = parse("project", __doc__, argv)
    compare(load(options, _case), "cpsat_project:solve", options)


def _case(path: Path, values: dict[str, str]) -> Case:
    project, best = read_project(path), float(values["best"])
    if values.get("deadline"):
        costs = [int(cost) for cost in values.get("costs", "").split(",")]
        project = project.replace(deadline=int(values["deadline"]), costs=costs)
        return Case(path.stem, "availability cost", project, best, 10, "scatter")
    family = f"j{len(project.activities) - 2}" if path.suffix == ".sm" else "Patterson"
    return Case(path.stem, family, project, best, 3, "asp")


if __name__ == "__main__":
    run_command(main)
