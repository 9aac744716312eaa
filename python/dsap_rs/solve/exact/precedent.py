"""An earlier layout, and the price of departing from it."""

from dsap_rs._native import Layout
from dsap_rs.solve.compile.arrays import Arrays

# Depot, start and stop of each stay.
Route = list[tuple[int, int, int]]


class Precedent:
    """Unlike a `Layout`, it can be sent to a child process.

    Attributes:
        routes: By leg, for those that the layout does not leave open.
    """

    def __init__(self, arrays: Arrays, layout: Layout, penalty: int) -> None:
        self.workspaces, self.ends, self.penalty = layout.workspaces, layout.ends, penalty
        starts, stops = arrays.legs[:, 3].tolist(), arrays.legs[:, 4].tolist()
        self.routes: dict[int, Route] = {
            leg: [] for leg, end in enumerate(self.ends) if starts[leg] == stops[end]
        }
        for leg, depot, start, stop in layout.stays:
            self.routes.setdefault(leg, []).append((depot, start, stop))

    def cost_of(self, activity: int, workspace: int) -> int:
        """The penalty, if that is a change."""
        return 0 if self.workspaces[activity] in (None, workspace) else self.penalty
