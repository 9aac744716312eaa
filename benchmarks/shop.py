"""Compare job shop schedulers: auto, the published VNS and OR-Tools CP-SAT.

The folder has benchmark files in either layout and a values.csv with the columns file and best.
A shop of up to 100 operations gets 5 s, one of up to 300 gets 7 s, and a larger one 60 s. Solvers
run one at a time, and every schedule is checked.

Prints two Markdown tables. Needs: pip install '.[benchmarks]'.

examples:
  python -m benchmarks.shop public/shop
  python -m benchmarks.shop public/shop 'ta0?.txt' --solvers auto --seeds 5
"""

from collections.abc import Sequence
from pathlib import Path

from benchmarks.command import run_command
from benchmarks.scheduling import Case, compare, load, parse
from dsap_rs.schedule import read_shop


def main(argv: Sequence[str] | None = None) -> None:
    options = parse("shop", __doc__, argv)
    compare(load(options, _case), "cpsat_shop:solve", options)


def _case(path: Path, values: dict[str, str]) -> Case:
    shop = read_shop(path)
    size, family = len(shop.operations), f"{len(shop.jobs)} x {len(shop.machines)}"
    limit = 5 if size <= 100 else 7 if size <= 300 else 60
    return Case(path.stem, family, shop, float(values["best"]), limit, "vns")


if __name__ == "__main__":
    run_command(main)
