"""Instances, plans, and the checker that holds one against the other."""

from dsap_rs.model.checker import check, rule_breaches
from dsap_rs.model.instance import Instance
from dsap_rs.model.moves import Move, moves, travel_cost
from dsap_rs.model.parts import Activity, Location, Need, Resource
from dsap_rs.model.plan import Plan, Stay

__all__ = [
    "Activity",
    "Instance",
    "Location",
    "Move",
    "Need",
    "Plan",
    "Resource",
    "Stay",
    "check",
    "moves",
    "rule_breaches",
    "travel_cost",
]
