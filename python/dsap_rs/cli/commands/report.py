"""`dsap-rs report`."""

import argparse

import dsap_rs
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, input_paths, read_instance
from dsap_rs.cli.outputs import add_output_option, check_outputs, write_outputs
from dsap_rs.cli.terminal import say
from dsap_rs.errors import DsapError
from dsap_rs.model import Instance, Plan
from dsap_rs.report.report import Report


class SavedPlanReport(Report):
    """Also shows the saving against first come, first placed, which no plan file records."""

    def _baseline_cost(self, instance: Instance, plan: Plan) -> float | None:
        from dsap_rs.solve.solver import Solver  # Loads numpy, which is too slow for `--help`.

        try:
            # Given a valid plan, the solver need not search for one where the simple rule fails.
            result = Solver(instance, threads=1, initial=plan).run(iterations=0)
        except DsapError:  # The checker takes larger numbers than the solver does.
            return None
        if result.interrupted:
            raise KeyboardInterrupt
        return result.baseline_cost


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE PLAN --output FILE [options]"
    parser.description = "Check a plan, then write it as a web page, a workbook or CSV files."
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    parser.add_argument("plan", metavar="PLAN", help="a JSON file")
    add_output_option(parser, "a .html, .xlsx or .csv file", required=True)
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> ExitCode:
    inputs = input_paths(arguments, arguments.instance, arguments.plan)
    check_outputs(arguments.outputs, dsap_rs.Report, inputs)
    instance = read_instance(arguments.instance, arguments)
    plan = dsap_rs.read_plan(arguments.plan)
    written = write_outputs(SavedPlanReport(instance, plan), arguments.outputs)
    say(f"The plan is valid: cost {plan.cost}")
    written.report()
    return ExitCode.DONE
