"""`dsap-rs check`, `report`, `convert` and `schema`: the commands that need no search."""

import argparse
import json
from functools import partial

from dsap_rs.cli.details import described
from dsap_rs.cli.options import (
    add_instance,
    add_output_option,
    input_paths,
    read_instance,
)
from dsap_rs.cli.outputs import Outputs
from dsap_rs.cli.terminal import ExitCode, say
from dsap_rs.formats import check_writable, read_plan, write
from dsap_rs.formats.schema import json_schema
from dsap_rs.model import Instance, check, moves
from dsap_rs.model.wording import counted
from dsap_rs.report.content import Content
from dsap_rs.report.report import check_report_path


def configure_check(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE PLAN [options]"
    parser.description = "Check that a plan keeps an instance's rules and states its true cost."
    add_instance(parser)
    parser.add_argument("plan", metavar="PLAN", help="a JSON file")
    parser.set_defaults(run=_check)


def _check(arguments: argparse.Namespace) -> ExitCode:
    instance = read_instance(arguments.instance, arguments)
    plan = read_plan(arguments.plan)
    cost = check(instance, plan)
    say(f"The plan is valid: {counted(len(moves(instance, plan)), 'move')}, cost {cost}")
    if costs := Content(instance, plan).costs:
        say("Cost by kind: " + ", ".join(f"{kind} {part}" for kind, part in costs.items()))
    return ExitCode.DONE


def configure_report(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE PLAN --output FILE [options]"
    parser.description = "Check a plan, then write it as a web page, a workbook or CSV files."
    add_instance(parser)
    parser.add_argument("plan", metavar="PLAN", help="a JSON file")
    add_output_option(parser, "a .html, .xlsx or .csv file", required=True)
    parser.set_defaults(run=_report)


def _report(arguments: argparse.Namespace) -> ExitCode:
    from dsap_rs.solve.report import Report  # Loads numpy, which is too slow for `--help`.

    inputs = input_paths(arguments, arguments.plan)
    outputs = Outputs(arguments.outputs, check_report_path, inputs, reports=True)
    instance = read_instance(arguments.instance, arguments)
    plan = read_plan(arguments.plan)
    outputs.prepare_reports(instance)
    outputs.write(Report(instance, plan).write)
    say(f"The plan is valid: cost {plan.cost}")
    outputs.finish()
    return ExitCode.DONE


def configure_convert(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INPUT --output FILE [options]"
    parser.description = "Write an instance in another format."
    add_instance(parser, "INPUT")
    formats = "a .json or .xlsx file, or a name without extension for a classic folder"
    add_output_option(parser, formats, required=True)
    parser.set_defaults(run=_convert)


def _convert(arguments: argparse.Namespace) -> ExitCode:
    inputs = input_paths(arguments)
    outputs = Outputs(arguments.outputs, lambda path: check_writable(path, Instance), inputs)
    instance = read_instance(arguments.instance, arguments)
    outputs.write(partial(write, instance))
    say(described(instance))
    outputs.finish()
    return ExitCode.DONE


def configure_schema(parser: argparse.ArgumentParser) -> None:
    parser.description = "Print the JSON Schema of a kind of file, for editors and validators."
    kinds = ("instance", "plan", "schedule")
    parser.add_argument("kind", choices=kinds, metavar="KIND", help=", ".join(kinds))
    parser.set_defaults(run=_schema)


def _schema(arguments: argparse.Namespace) -> ExitCode:
    say(*json.dumps(json_schema(arguments.kind), indent=2).splitlines())
    return ExitCode.DONE
