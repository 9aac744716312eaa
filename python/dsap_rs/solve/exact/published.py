"""The papers' linearised model, numbered as in section 3.1 of Costa's dissertation (2013)."""

from itertools import pairwise, permutations

from dsap_rs.milp.program import Program
from dsap_rs.model import Instance


def variable_count(instance: Instance) -> int:
    """Those for resources, which are nearly all."""
    places = len(instance.locations)
    return len(instance.resources) * places * (places * (instance.periods - 1) + 1)


class PublishedModel:
    """For an instance without `classic_limits.added_rules`."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.program = instance, Program()
        self._places = dict(enumerate(instance.locations, 1))
        self._workspaces = [k for k, at in self._places.items() if at.kind == "workspace"]
        self._depots = [k for k, at in self._places.items() if at.kind == "depot"]
        self._resources = {resource.name: r for r, resource in enumerate(instance.resources, 1)}
        self._periods = range(1, instance.periods + 1)
        self._x = {
            (r, k, p): self.program.variable(1, f"x_r{r}_l{k}_p{p}")
            for r in self._resources.values()
            for k in self._places
            for p in self._periods
        }
        self._add_storage(self._add_activities())
        self._add_moves()

    def _add_activities(self) -> set[tuple[int, int]]:
        """Return the resources at work, each with the period."""
        program = self.program
        working: set[tuple[int, int]] = set()
        guests: dict[tuple[int, int], dict[int, int]] = {}
        for j, activity in enumerate(self.instance.activities, 1):
            y = {w: program.variable(1, f"y_a{j}_l{w}") for w in self._workspaces}
            program.exactly(dict.fromkeys(y.values(), 1), 1, "eq4")
            spans = [(self._resources[n.name], *activity.span_of(n)) for n in activity.resources]
            for p in range(activity.start, activity.end + 1):
                needed = [r for r, first, last in spans if first <= p <= last]
                working.update((r, p) for r in needed)
                for w in self._workspaces:
                    guests.setdefault((w, p), {})[y[w]] = 1
                    if needed:
                        present = {self._x[r, w, p]: 1 for r in needed}
                        program.exactly({**present, y[w]: -len(needed)}, 0, "eq6")
        for terms in guests.values():
            program.at_most(terms, 1, "eq5")
        return working

    def _add_storage(self, working: set[tuple[int, int]]) -> None:
        program, x = self.program, self._x
        for p in self._periods:
            idle = [r for r in self._resources.values() if (r, p) not in working]
            for r in idle:
                program.exactly({x[r, s, p]: 1 for s in self._depots}, 1, "eq2")
                # As published, an idle resource may change depot.
                if not self.instance.idle_moves and p > 1 and (r, p - 1) not in working:
                    for s in self._depots:
                        program.exactly({x[r, s, p]: 1, x[r, s, p - 1]: -1}, 0, "stay")
            for s in self._depots if idle else ():
                if (capacity := self._places[s].capacity) is not None:
                    program.at_most({x[r, s, p]: 1 for r in idle}, int(capacity), "eq3")

    def _add_moves(self) -> None:
        for (k, source), (m, target) in permutations(self._places.items(), 2):
            distance = self.instance.distance(source.name, target.name)
            for r in self._resources.values():
                for p, following in pairwise(self._periods):
                    z = self.program.variable(1, f"z_r{r}_l{k}_l{m}_p{p}", distance)
                    here, there = self._x[r, k, p], self._x[r, m, following]
                    self.program.at_most({here: 1, there: 1, z: -1}, 1, "eq9")
                    self.program.at_most({here: -1, there: -1, z: 2}, 0, "eq10")
