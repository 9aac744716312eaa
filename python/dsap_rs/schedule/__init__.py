"""Make the schedule, and size the stock of equipment, that space allocation starts from.

Example:
    project = read_project("instances/pump-station/project.json")
    result = Scheduler(project).run(time_limit=3)
    dsap_rs.write(result.schedule, "schedule.json")
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Curve",
    "Job",
    "Machine",
    "Operation",
    "Pool",
    "Project",
    "Result",
    "Scenario",
    "Schedule",
    "Scheduler",
    "Shop",
    "Task",
    "check",
    "cost_curve",
    "generate_machine",
    "read_machine",
    "read_project",
    "read_schedule",
    "read_shop",
]

# Names load on first use, so that one kind of problem does not wait for the others.
_EXPORTS = {
    "formats.dispatch": ("read_schedule",),
    "model.schedule": ("Scenario", "Schedule"),
    "schedule.checker": ("check",),
    "schedule.machine.generator": ("generate_machine",),
    "schedule.machine.model": ("Job", "Machine"),
    "schedule.machine.files": ("read_machine",),
    "schedule.curve": ("Curve", "cost_curve"),
    "schedule.project.model": ("Pool", "Project", "Task"),
    "schedule.project.files": ("read_project",),
    "schedule.result": ("Result",),
    "schedule.scheduler": ("Scheduler",),
    "schedule.shop.model": ("Operation", "Shop"),
    "schedule.shop.files": ("read_shop",),
}

if TYPE_CHECKING:
    from dsap_rs.formats.dispatch import read_schedule
    from dsap_rs.model.schedule import Scenario, Schedule
    from dsap_rs.schedule.checker import check
    from dsap_rs.schedule.curve import Curve, cost_curve
    from dsap_rs.schedule.machine.files import read_machine
    from dsap_rs.schedule.machine.generator import generate_machine
    from dsap_rs.schedule.machine.model import Job, Machine
    from dsap_rs.schedule.project.files import read_project
    from dsap_rs.schedule.project.model import Pool, Project, Task
    from dsap_rs.schedule.result import Result
    from dsap_rs.schedule.scheduler import Scheduler
    from dsap_rs.schedule.shop.files import read_shop
    from dsap_rs.schedule.shop.model import Operation, Shop
else:
    # Hidden from type checkers, which would otherwise accept any misspelt name.
    def __getattr__(name: str) -> object:
        for module, names in _EXPORTS.items():
            if name in names:
                globals()[name] = getattr(import_module(f"dsap_rs.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
