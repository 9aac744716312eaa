"""`dsap-rs generate`."""

import argparse
from collections.abc import Callable, Sequence
from inspect import signature
from pathlib import Path

import dsap_rs
from dsap_rs.cli import machine_recipe
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.outputs import check_outputs, write_outputs
from dsap_rs.cli.terminal import say
from dsap_rs.cli.wording import described
from dsap_rs.errors import InputError
from dsap_rs.generator import LARGE_NAMES, SUITE_NAMES, generate, suite_instance
from dsap_rs.model.wording import counted
from dsap_rs.schedule.machine.families import FAMILIES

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


def configure(parser: argparse.ArgumentParser) -> None:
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
    machine_recipe.add_options(parser)


def run(arguments: argparse.Namespace) -> ExitCode:
    which, output, seed = arguments.which, arguments.output, arguments.seed
    recipe = {name: value for name in _RECIPE if (value := getattr(arguments, name)) is not None}
    if which is not None and recipe:
        options = ", ".join(f"--{name}" for name in recipe)
        raise InputError(f"{which!r} has its own recipe; leave out either it or {options}")
    if which in FAMILIES:
        return machine_recipe.run(arguments)
    machine_recipe.refuse_options(arguments)
    if names := {"suite": SUITE_NAMES, "large": LARGE_NAMES}.get(which):
        _fill_folder(output, names, seed)
        return ExitCode.DONE
    check_outputs([output], dsap_rs.Instance)
    instance = generate(**recipe, seed=seed) if which is None else suite_instance(which, seed)
    written = write_outputs(instance, [output])
    say(described(instance))
    written.report()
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
        dsap_rs.write(instance, Path(folder, f"{instance.name}.json"))
    say(f"Wrote {counted(len(instances), 'instance')} to {folder}")
