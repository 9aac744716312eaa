"""Regret for the mean-variance objective, whose searches have no use for it themselves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from dsap_rs._native import Control
from dsap_rs.schedule.project import native, rules
from dsap_rs.schedule.project.model import Project
from dsap_rs.schedule.project.network import critical_path
from dsap_rs.schedule.search import Found, Search

# The ideals are only reported, so they get little of the effort.
_SHARE_OF_TIME = 0.1
_ITERATIONS_EACH = 5000


@dataclass(frozen=True)
class WithIdeals:
    """A search that first sizes the capacities for each scenario alone."""

    project: Project
    search: Search

    def run(self, control: Control) -> Found:
        project, rows = self.project, self.project._durations
        targets = [
            max(project.deadline or 0, critical_path(project._predecessors, row)[0]) for row in rows
        ]
        seconds = control.remaining and _SHARE_OF_TIME * control.remaining / len(rows)
        ideals = []
        for durations, target in zip(rows, targets, strict=True):
            budget = Control(
                time_limit=0 if control.is_over else seconds, iterations=_ITERATIONS_EACH
            )
            alone = native.prepare(_certain(project, durations, target), "auto", {}).run(budget)
            ideals.append(rules.cost(project, alone.capacities or (), target))
        found = self.search.run(control)
        # The capacities for all may serve one scenario better than those found for it alone.
        for index, starts in enumerate(cast("Sequence[Sequence[int]]", found.starts)):
            if rules.makespan(rows[index], starts) <= targets[index]:
                shared = rules.cost(project, found.capacities or (), targets[index])
                ideals[index] = min(ideals[index], shared)
        return replace(found, ideal_costs=ideals)

    def user_cost(self, cost: int) -> float:
        return self.search.user_cost(cost)


def _certain(project: Project, durations: Sequence[int], deadline: int) -> Project:
    timed = zip(project.activities, durations, strict=True)
    tasks = [replace(task, duration=duration) for task, duration in timed]
    return Project(tasks, project.resources, deadline=deadline)
