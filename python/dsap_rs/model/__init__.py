"""Instances, plans, their costs, and the checker that holds one against the other."""

from dsap_rs.errors import Violation
from dsap_rs.model.checker import check, violations
from dsap_rs.model.costs import Move, costs_by_kind, moves, plan_cost
from dsap_rs.model.instance import Instance, notes, stated_ranges, version2_rules, warn_of_notes
from dsap_rs.model.parts import (
    Activity,
    Drawing,
    Flow,
    Location,
    Need,
    Pin,
    Resource,
    Separation,
    Zone,
)
from dsap_rs.model.plan import Change, Plan, Stay, changes, explicit_stays

__all__ = [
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
    "Violation",
    "Zone",
    "changes",
    "check",
    "costs_by_kind",
    "explicit_stays",
    "moves",
    "notes",
    "plan_cost",
    "stated_ranges",
    "version2_rules",
    "violations",
    "warn_of_notes",
]
