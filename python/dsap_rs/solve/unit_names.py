"""Follows a unit whose name changed with its resource's count."""

from dataclasses import replace

from dsap_rs.model import Instance, Plan


def with_current_unit_names(instance: Instance, plan: Plan) -> Plan:
    """`plan` with `Welder` as `Welder#1` where that has become a pool, and the other way round."""
    current = {unit for resource in instance.resources for unit in resource.units}
    renamed = {}
    for resource in instance.resources:
        unit = resource.units[0]
        former = f"{resource.name}#1" if resource.count == 1 else resource.name
        if unit not in plan.resources and former in plan.resources and former not in current:
            renamed[former] = unit
    if not renamed:
        return plan
    return replace(plan, resources={renamed.get(u, u): s for u, s in plan.resources.items()})
