"""Instances, plans, their costs, and the checker that holds one against the other."""

from dsap_rs.errors import Violation
from dsap_rs.model.checker import check, violations
from dsap_rs.model.costs import Move, costs_by_kind, moves, plan_cost
from dsap_rs.model.instance import Instance, version2_rules
from dsap_rs.model.parts import Activity, Flow, Location, Need, Resource
from dsap_rs.model.plan import Change, Plan, Stay, changes, explicit_stays

__all__ = [
    "Activity",
    "Change",
    "Flow",
    "Instance",
    "Location",
    "Move",
    "Need",
    "Plan",
    "Resource",
    "Stay",
    "Violation",
    "changes",
    "check",
    "costs_by_kind",
    "explicit_stays",
    "moves",
    "plan_cost",
    "version2_rules",
    "violations",
]
