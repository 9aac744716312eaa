"""The options that say how to read an instance, for every command that reads one."""

import argparse
from collections.abc import Iterable

import dsap_rs
from dsap_rs.cli.terminal import note

INSTANCE_HELP = "a .json, .xlsx, .csv, .xer or .xml file, or a folder of CSV or classic files"

_OPTIONS = {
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


def add_input_options(parser: argparse.ArgumentParser, names: Iterable[str] = _OPTIONS) -> None:
    """Add the options that `read_instance` uses, or those of them that are named."""
    group = parser.add_argument_group("input")
    for name in names:
        metavar, meaning = _OPTIONS[name]
        group.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=meaning)


def read_instance(path: str, arguments: argparse.Namespace) -> "dsap_rs.Instance":
    """Read an instance, and print on stderr what was left out or assumed."""
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    return dsap_rs.read(path, **options, on_note=note)


def input_paths(arguments: argparse.Namespace, *paths: str | None) -> list[str]:
    """The files that no output may replace: the site, and those of `paths` that are given."""
    return [path for path in (*paths, arguments.site) if path is not None]
