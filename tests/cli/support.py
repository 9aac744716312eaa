"""Paths and small instances that the command line's tests share."""

import sys
from pathlib import Path

import dsap_rs
from dsap_rs import Activity, Instance, Location

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
PUBLISHED = INSTANCES / "published"
COSTA = PUBLISHED / "costa-example.json"
COSTA_PLAN = PUBLISHED / "costa-example.plan.json"
SILVA = PUBLISHED / "silva-example.json"
SILVA_PLAN = PUBLISHED / "silva-example.plan.json"
S96 = INSTANCES / "suite" / "s96.json"


def command(*arguments):
    """The command line for a process of its own."""
    return [sys.executable, "-m", "dsap_rs", *map(str, arguments)]


def write_yard(resource="Crane", **settings):
    """Write an instance whose only plan moves one resource 2 units in period 3."""
    locations = [Location("Bay", "workspace", 0, 0), Location("Yard", "depot", 2, 0)]
    activities = [Activity("Lift", 1, 2, [resource])]
    dsap_rs.write(Instance(locations, [resource], activities, periods=3, **settings), "yard.json")
    return "yard.json"
