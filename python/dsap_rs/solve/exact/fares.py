"""What a move costs."""

from dsap_rs.solve.compile.arrays import Arrays
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.stay_model import Fare


def scaled_fare(arrays: Arrays) -> Fare:
    """In the search's integers."""
    distances: list[list[int]] = arrays.distances.tolist()
    tariffs: list[list[int]] = arrays.resources[:, 1:3].tolist()

    def fare(resource: int, source: int, target: int) -> int:
        if source == target or len(distances) in (source, target):
            return 0
        return tariffs[resource][0] * distances[source][target] + tariffs[resource][1]

    return fare


def user_fare(compiled: Compiled) -> Fare:
    """In the instance's units, without the search's rounding."""
    instance, names = compiled.instance, list(compiled.places)
    distances = [[instance.distance(a, b) for b in names] for a in names]

    def fare(resource: int, source: int, target: int) -> float:
        if source == target or len(names) in (source, target):
            return 0
        mover = instance.resources[resource]
        return mover.cost_per_distance * distances[source][target] + mover.cost_per_move

    return fare
