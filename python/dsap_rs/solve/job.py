"""What a method gets, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from dsap_rs._native import Control, Layout, Problem
from dsap_rs.solve.compile.compiled import Compiled

Settings = Mapping[str, Any]
"""A value for each of the method's parameters."""

Solution = tuple[int, Layout]
"""A feasible layout after its integer cost, penalties for change included."""


@dataclass(frozen=True)
class Job:
    """One run's problem, its limits, and a solution to improve on.

    Attributes:
        precedent: The plan that changes are penalised against, if they are.
    """

    compiled: Compiled
    problem: Problem
    control: Control
    start: Solution
    precedent: Layout | None
