"""The three families of generated instances. Light to import, for the command line's help."""

from typing import NamedTuple


class Family(NamedTuple):
    """Ranges of whole numbers, with both ends."""

    durations: tuple[int, int]
    tardiness_costs: tuple[int, int]
    least_earliness_cost: int
    narrowest_window: int
    setups: tuple[int, int]
    is_symmetric: bool = False
    keeps_triangle: bool = False


FAMILIES = {
    "bds": Family((1, 100), (20, 100), 0, 1, (0, 50), is_symmetric=True),
    "bdns": Family((1, 100), (1, 10), 1, 0, (5, 30)),
    "bddt": Family((1, 40), (1, 10), 1, 0, (5, 15), keeps_triangle=True),
}
