"""The options that every search takes, and the help on its methods."""

import argparse
import textwrap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from dsap_rs.cli.outputs import add_output_option
from dsap_rs.errors import InputError
from dsap_rs.search.arguments import ArgumentError
from dsap_rs.search.methods import Method

_HELP_WIDTH = 78
_HELP_COLUMN = 24


def add_search_options(
    parser: argparse.ArgumentParser, methods: Mapping[str, Method], default_method: str
) -> None:
    """Add the options, and end the help with the methods. The solver judges the values."""
    search = parser.add_argument_group("search")
    search.add_argument(
        "--method",
        choices=list(methods),
        metavar="NAME",
        help=f"one of the methods below (default: {default_method})",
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


@contextmanager
def errors_naming_flags(arguments: argparse.Namespace) -> Iterator[None]:
    """Reword the solver's complaints about its arguments, as `--time-limit` for `time_limit`."""
    try:
        yield
    except ArgumentError as error:
        message = str(error)
        for name in error.names:
            is_parameter = name in dict(getattr(arguments, "parameters", ()))
            flag = f"--set {name}" if is_parameter else f"--{name.replace('_', '-')}"
            message = message.replace(name, flag, 1)
        raise InputError(message) from None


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
