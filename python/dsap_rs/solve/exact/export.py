"""An instance's integer program as a file for any MIP solver."""

from typing import Literal

from dsap_rs.errors import InputError
from dsap_rs.formats.atomic import check_file, write_texts
from dsap_rs.formats.classic_limits import added_rules
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import reporting
from dsap_rs.milp.model_files import lp_lines, mps_lines
from dsap_rs.milp.program import Program
from dsap_rs.model import Instance
from dsap_rs.model.instance import require_instance
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact import published
from dsap_rs.solve.exact.fares import user_fare
from dsap_rs.solve.exact.labels import legend, quoted
from dsap_rs.solve.exact.size import excess, flow_count
from dsap_rs.solve.exact.stay_model import StayModel

FORMULATIONS = ("stays", "published")

_WRITERS = {".lp": lp_lines, ".mps": mps_lines}
# More than is solved here, for those who have a stronger solver.
_MOST_VARIABLES = 2_000_000


def write_model(
    instance: Instance,
    path: AnyPath,
    *,
    formulation: Literal["stays", "published"] = "stays",
) -> None:
    """Write an integer program whose optimum is the least cost, as an .lp or .mps file.

    Args:
        formulation: "stays" states every rule. "published" is the papers' linearised model.

    Raises:
        InputError: If the model is too large or cannot state the instance, or the writing fails.
    """
    require_instance(instance)
    if formulation not in FORMULATIONS:
        raise InputError(f"unknown formulation {formulation!r}; choose 'stays' or 'published'")
    check_model_path(path)
    with reporting(path, "written") as target:
        lines = _WRITERS[target.suffix.lower()]
        program = _stays(instance) if formulation == "stays" else _published(instance)
        if not program.costs:
            program.variable(0, "nothing")  # Neither format can do without a variable.
        title = f"dsap-rs, formulation '{formulation}' of {quoted(instance.name)}"
        write_texts({target: "\n".join([*lines(program, [title, *legend(instance)]), ""])})


def check_model_path(path: AnyPath) -> None:
    """Raise now, before a model is built, the InputError that writing to this path would."""
    with reporting(path, "written") as target:
        if target.suffix.lower() not in _WRITERS:
            raise InputError("a model is written as .lp or .mps; end the name with one of them")
        check_file(target)


def _stays(instance: Instance) -> Program:
    compiled = Compiled(instance)
    _check_size(flow_count(compiled.arrays))
    return StayModel(compiled, user_fare(compiled)).program


def _published(instance: Instance) -> Program:
    if rules := list(added_rules(instance)):
        remedy = "choose the formulation 'stays'"
        raise InputError(*(f"the published model cannot state {r}; {remedy}" for r in rules))
    _check_size(published.variable_count(instance))
    return published.PublishedModel(instance).program


def _check_size(variables: int) -> None:
    if reason := excess(variables, _MOST_VARIABLES):
        raise InputError(f"{reason}; export fewer periods, locations or resources")
