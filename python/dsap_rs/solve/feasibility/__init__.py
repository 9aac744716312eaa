"""Whether an instance has a plan at all, and if not, why."""

from dsap_rs.solve.feasibility.counting import refuse_overcrowding
from dsap_rs.solve.feasibility.last_resort import last_resort

__all__ = ["last_resort", "refuse_overcrowding"]
