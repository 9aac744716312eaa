"""`dsap-rs generate`."""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from inspect import signature
from pathlib import Path

from dsap_rs.cli.details import described
from dsap_rs.cli.options import (
    errors_naming_flags,
    given,
)
from dsap_rs.cli.outputs import Outputs
from dsap_rs.cli.terminal import ExitCode, say
from dsap_rs.errors import InputError
from dsap_rs.formats import check_writable, write
from dsap_rs.generator import LARGE_NAMES, SUITE_NAMES, generate, suite_instance
from dsap_rs.model import Instance
from dsap_rs.model.wording import counted
from dsap_rs.schedule.machine.generator import FAMILIES, generate_machine

_EXAMPLES = """\
examples:
  dsap-rs generate s07 --output s07.json
  dsap-rs generate suite --output suite
  dsap-rs generate --rows WD --columns 4 --durations 1-3 --output small.json
  dsap-rs generate bdns --jobs 50 --output jobs.json"""


def _bounds(text: str) -> tuple[int, int]:
    fewest, dash, most = text.partition("-")
    try:
        return int(fewest), int(most if dash else fewest)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no range such as 2-4 or 3") from None


_RECIPE: dict[str, tuple[Callable[[str], object], str, str]] = {
    "rows": (str, "LETTERS", "W for a row of workspaces, D for one of depots"),
    "columns": (int, "N", "locations in a row"),
    "periods": (int, "N", "the horizon"),
    "durations": (_bounds, "MIN-MAX", "periods that an activity takes"),
    "load": (float, "SHARE", "share of workspace-periods to fill"),
    "demands": (_bounds, "MIN-MAX", "resources that an activity needs"),
    "capacity": (int, "N", "resources that a depot holds"),
    "name": (str, "TEXT", "the instance's name"),
}
_MACHINE_RECIPE = {
    "jobs": (int, "N", "the number of jobs (default: 20)"),
    "tardiness": (float, "X", "from 0 to 1: the more, the sooner the jobs are due (default: 0.3)"),
    "spread": (float, "X", "from 0 to 2: how far apart they are due (default: 1)"),
}


def configure_generate(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [WHICH | recipe options] [--seed N] --output PATH"
    parser.description = "Make instances of the benchmark suite, or a random one from a recipe."
    parser.epilog = _EXAMPLES
    parser.add_argument(
        "which",
        nargs="?",
        metavar="WHICH",
        help="one of s01 to s96 (`suite` for all) or of l1 to l3 (`large` for all); or for "
        f"`schedule machine`, one of the families {', '.join(FAMILIES)}",
    )
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="PATH",
        help="a .json file or a classic folder; for `suite` and `large`, a folder to fill",
    )
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        metavar="N",
        help="chooses the activities; the suite's reference costs hold for the default, 0",
    )
    recipe = parser.add_argument_group("recipe options")
    for name, (parse, metavar, meaning) in _RECIPE.items():
        default = signature(generate).parameters[name].default
        shown = "-".join(map(str, default)) if isinstance(default, tuple) else default
        recipe.add_argument(
            f"--{name}", type=parse, metavar=metavar, help=f"{meaning} (default: {shown})"
        )
    machine = parser.add_argument_group("options of a machine, which is written as .json or .dat")
    for name, (parse, metavar, meaning) in _MACHINE_RECIPE.items():
        machine.add_argument(f"--{name}", type=parse, metavar=metavar, help=meaning)
    parser.set_defaults(run=_generate)


def _generate(arguments: argparse.Namespace) -> ExitCode:
    which, output, seed = arguments.which, arguments.output, arguments.seed
    recipe, machine_recipe = given(arguments, _RECIPE), given(arguments, _MACHINE_RECIPE)
    if which is not None and recipe:
        options = ", ".join(f"--{name}" for name in recipe)
        raise InputError(f"{which!r} has its own recipe; leave out either it or {options}")
    if which in FAMILIES:
        with errors_naming_flags(arguments):
            machine = generate_machine(which, **machine_recipe, seed=seed)
        machine.write(output)
        say(f"Wrote {machine.name} to {output}")
        return ExitCode.DONE
    for name in machine_recipe:
        raise InputError(f"--{name} is for a machine; name one of {', '.join(FAMILIES)} with it")
    if names := {"suite": SUITE_NAMES, "large": LARGE_NAMES}.get(which):
        _fill_folder(output, names, seed)
        return ExitCode.DONE
    outputs = Outputs([output], lambda path: check_writable(path, Instance))
    instance = generate(**recipe, seed=seed) if which is None else suite_instance(which, seed)
    outputs.write(partial(write, instance))
    say(described(instance))
    outputs.finish()
    return ExitCode.DONE


def _fill_folder(folder: str, names: Sequence[str], seed: int) -> None:
    if not folder or (Path(folder).suffix.lower() == ".json" and not Path(folder).is_dir()):
        raise InputError(f"{len(names)} instances need a folder, not {folder!r}")
    instances = [suite_instance(name, seed) for name in names]
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be made: {error.strerror}") from error
    for instance in instances:
        write(instance, Path(folder, f"{instance.name}.json"))
    say(f"Wrote {counted(len(instances), 'instance')} to {folder}")
