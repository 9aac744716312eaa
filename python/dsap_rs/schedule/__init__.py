"""Make the schedule, and size the stock of equipment, that space allocation starts from.

Example:
    project = read_project("instances/pump-station/project.json")
    result = Scheduler(project).run(time_limit=3)
    dsap_rs.write(result.schedule, "schedule.json")
"""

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
