"""Solve the dynamic space allocation problem: where to work and where to store, at least travel.

Example:
    instance = dsap_rs.read("instances/suite/s96.json")
    result = dsap_rs.Solver(instance).run(time_limit=10)
    dsap_rs.write(result.plan, "plan.json")

Only the names in `__all__`, here and in `dsap_rs.schedule`, are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Activity",
    "BrokenPlanError",
    "Change",
    "Drawing",
    "DsapError",
    "Flow",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Instance",
    "Location",
    "Move",
    "Need",
    "NoPlanError",
    "Pin",
    "Plan",
    "Progress",
    "Report",
    "Resource",
    "Result",
    "Separation",
    "Solver",
    "Stay",
    "Zone",
    "__version__",
    "bench",
    "check",
    "dependency_graph",
    "extended_dependency_graph",
    "generate",
    "lower_bound",
    "moves",
    "multistart",
    "read",
    "read_plan",
    "write",
    "write_model",
]

# Names load on first use, which keeps `import dsap_rs` and `dsap-rs --help` quick.
_EXPORTS = {
    "benchmarking.api": ("bench",),
    "errors": (
        "BrokenPlanError",
        "DsapError",
        "InfeasibleError",
        "InputError",
        "InputWarning",
        "NoPlanError",
    ),
    "formats": ("read", "read_plan", "write"),
    "generator": ("generate",),
    "model": (
        "Activity",
        "Change",
        "Drawing",
        "Flow",
        "Instance",
        "Location",
        "Move",
        "Need",
        "Pin",
        "Plan",
        "Resource",
        "Separation",
        "Stay",
        "Zone",
        "check",
        "moves",
    ),
    "search.runner": ("Progress",),
    "solve.exact.export": ("write_model",),
    "solve.graph": ("dependency_graph", "extended_dependency_graph"),
    "solve.report": ("Report",),
    "solve.result": ("Result",),
    "solve.solver": ("Solver", "lower_bound"),
    "workers.multistart": ("multistart",),
}

if TYPE_CHECKING:
    from dsap_rs import schedule as schedule
    from dsap_rs.benchmarking.api import bench
    from dsap_rs.errors import (
        BrokenPlanError,
        DsapError,
        InfeasibleError,
        InputError,
        InputWarning,
        NoPlanError,
    )
    from dsap_rs.formats import read, read_plan, write
    from dsap_rs.generator import generate
    from dsap_rs.model import (
        Activity,
        Change,
        Drawing,
        Flow,
        Instance,
        Location,
        Move,
        Need,
        Pin,
        Plan,
        Resource,
        Separation,
        Stay,
        Zone,
        check,
        moves,
    )
    from dsap_rs.search.runner import Progress
    from dsap_rs.solve.exact.export import write_model
    from dsap_rs.solve.graph import dependency_graph, extended_dependency_graph
    from dsap_rs.solve.report import Report
    from dsap_rs.solve.result import Result
    from dsap_rs.solve.solver import Solver, lower_bound
    from dsap_rs.workers.multistart import multistart

    __version__: str
else:
    # Hidden from type checkers, which would otherwise accept any misspelt name.
    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("dsap-rs")
        if name == "schedule":
            return import_module(f"{__name__}.schedule")
        for module, names in _EXPORTS.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
