"""The options that several commands share: of input, of output and of a search."""

import argparse
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from dsap_rs.cli.terminal import note
from dsap_rs.errors import InputError
from dsap_rs.formats import read
from dsap_rs.model import Instance
from dsap_rs.search.runner import DEFAULT_METHOD, Argument, ArgumentError, Method

# A parser, or a group of its options. Argparse has no public name for their common base.
Options = Any

_INPUT_OPTIONS = {
    "site": ("FILE", "the locations, for a schedule that has none: a table, workbook or instance"),
    "resources": (
        "KINDS",
        "which P6 or MS Project resources take up space: any of equipment,labour,material "
        "(default: equipment)",
    ),
    "project": ("NAME", "the project to read, if a P6 file has several"),
    "workspace_field": (
        "NAME",
        "the activity code or custom field that names an activity's allowed workspaces",
    ),
    "date_order": ("ORDER", "dmy, mdy or ymd, for dates such as 03/04/2027 in tables"),
    "decimal_mark": ("MARK", "point or comma, for numbers such as 1,250 in tables"),
    "encoding": ("NAME", "the code page of files that are not Unicode, such as cp1252"),
}
_HELP_WIDTH = 78
_HELP_COLUMN = 24


def add_instance(parser: argparse.ArgumentParser, metavar: str = "INSTANCE") -> None:
    """Add the argument `instance`, and the options that say how to read it."""
    meaning = "a .json, .xlsx, .csv, .xer or .xml file, or a folder of CSV or classic files"
    parser.add_argument("instance", metavar=metavar, help=meaning)
    add_input_options(parser)


def add_input_options(
    parser: argparse.ArgumentParser, names: Iterable[str] = _INPUT_OPTIONS
) -> None:
    """Add the options that `read_instance` uses, or those of them that are named."""
    group = parser.add_argument_group("input")
    for name in names:
        metavar, meaning = _INPUT_OPTIONS[name]
        group.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=meaning)


def read_instance(path: str, arguments: argparse.Namespace) -> Instance:
    """Read an instance, and print on stderr what was left out or assumed."""
    options = {name: getattr(arguments, name) for name in _INPUT_OPTIONS}
    return read(path, **options, on_note=note)


def input_paths(arguments: argparse.Namespace, *others: str | None) -> list[str]:
    """The files that no output may replace: the instance, the site and any `others`."""
    return [path for path in (arguments.instance, *others, arguments.site) if path is not None]


def given(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """The values of those of the options `names` that the user gave."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def add_output_option(options: Options, purpose: str, *, required: bool = False) -> None:
    """Add `--output`, which gathers its paths in `outputs`."""
    options.add_argument(
        "-o",
        "--output",
        dest="outputs",
        action="append",
        default=[],
        required=required,
        metavar="FILE",
        help=f"{purpose}; may be repeated",
    )


def add_scheduler_option(options: Options) -> None:
    """Add the option that sends runs to a cluster."""
    options.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run on the workers of this Dask scheduler, such as tcp://127.0.0.1:8786",
    )


def add_search_options(parser: argparse.ArgumentParser, methods: Mapping[str, Method]) -> None:
    """Add the options, and end the help with the methods. The solver judges the values."""
    search = parser.add_argument_group("search")
    search.add_argument(
        "--method",
        choices=list(methods),
        metavar="NAME",
        help=f"one of the methods below (default: {DEFAULT_METHOD})",
    )
    search.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds")
    search.add_argument("--iterations", type=int, metavar="N", help="stop after N iterations")
    search.add_argument(
        "--seed", type=int, default=0, metavar="N", help="seed of the random choices (default: 0)"
    )
    search.add_argument(
        "--threads", type=int, metavar="N", help="search on N threads (default: all cores)"
    )
    search.add_argument(
        "--set",
        dest="parameters",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a parameter of the method; may be repeated",
    )
    output = parser.add_argument_group("output")
    add_output_option(output, "write the result in the format that the extension names")
    output.add_argument(
        "-q", "--quiet", action="store_true", help="show neither the progress bar nor the details"
    )
    parser.epilog = "\n".join(_method_help(methods))


def search_choices(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments that a `Solver` and a `Scheduler` share."""
    stated = {name: getattr(arguments, name) for name in ("method", "seed", "threads")}
    return stated | {"parameters": dict(arguments.parameters)}


@contextmanager
def errors_naming_flags(arguments: argparse.Namespace) -> Iterator[None]:
    """Reword the solver's complaints about its arguments, as `--time-limit` for `time_limit`."""

    def flag(name: str) -> str:
        is_parameter = name in dict(getattr(arguments, "parameters", ()))
        return f"--set {name}" if is_parameter else f"--{name.replace('_', '-')}"

    try:
        yield
    except ArgumentError as error:
        parts = (flag(part) if isinstance(part, Argument) else part for part in error.parts)
        raise InputError("".join(parts)) from None


def _setting(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not name or not value:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name, value


def _method_help(methods: Mapping[str, Method]) -> Iterator[str]:
    yield "methods, and their parameters with defaults:"
    for name, method in methods.items():
        yield _help_entry(f"  {name}", method.summary)
        for key, parameter in method.parameters.items():
            yield _help_entry(f"    {key}={parameter.default}", parameter.meaning)


def _help_entry(term: str, meaning: str) -> str:
    margin = " " * _HELP_COLUMN
    text = textwrap.fill(meaning, _HELP_WIDTH, initial_indent=margin, subsequent_indent=margin)
    return term + text[len(term) :] if len(term) + 2 <= _HELP_COLUMN else f"{term}\n{text}"
