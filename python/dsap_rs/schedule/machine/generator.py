"""Random instances, by the recipes in section 5.1 of the dissertation."""

from random import Random
from typing import NamedTuple

from dsap_rs.model.wording import shown
from dsap_rs.schedule.machine.model import Job, Machine, short_cuts
from dsap_rs.search.runner import LAST_SEED, ArgumentError, integer, number

_MOST_JOBS = 1000


class Family(NamedTuple):
    """A recipe. Its pairs are ranges of whole numbers that include both ends."""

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


def generate_machine(
    family: str, jobs: int = 20, *, tardiness: float = 0.3, spread: float = 1.0, seed: int = 0
) -> Machine:
    """A random machine. The same arguments give the same one.

    Args:
        family: "bds" (symmetric setups), "bdns" (asymmetric) or "bddt" (asymmetric, and keeping
            the triangle inequality).
        tardiness, spread: The windows' centres lie within `1 - tardiness ± spread / 2` times
            the sum of the durations.

    Raises:
        InputError: If an argument is wrong.
    """
    if not isinstance(family, str) or family not in FAMILIES:
        raise ArgumentError(f"family is {shown(family)}; choose from {', '.join(FAMILIES)}")
    recipe, size = FAMILIES[family], integer("jobs", jobs, 1, _MOST_JOBS)
    tardiness, spread = number("tardiness", tardiness, 0, 1), number("spread", spread, 0, 2)
    random = Random(seed := integer("seed", seed, 0, LAST_SEED))
    setups = _setups(recipe, size, random)
    durations = [random.randint(least, recipe.durations[1]) for least in _shortest(recipe, setups)]
    total = sum(durations)
    first, last = (round((1 - tardiness + side * spread / 2) * total) for side in (-1, 1))
    made = []
    for name, duration in enumerate(durations, 1):
        late = random.randint(*recipe.tardiness_costs)
        early = random.randint(recipe.least_earliness_cost, late)
        width = random.randint(recipe.narrowest_window, total // size)
        opening = random.randint(first, last) - width // 2
        costs = {"earliness_cost": early, "tardiness_cost": late}
        made.append(Job(str(name), duration, opening + width, due_from=opening, **costs))
    return Machine(made, setups, name=f"{family}-{size}-{tardiness:g}-{spread:g}-{seed}")


def _setups(recipe: Family, size: int, random: Random) -> list[list[int]]:
    setups = [[0] * size for _ in range(size)]
    for i in range(size):
        for j in range(i):
            setups[i][j] = random.randint(*recipe.setups)
            setups[j][i] = setups[i][j] if recipe.is_symmetric else random.randint(*recipe.setups)
    return setups


def _shortest(recipe: Family, setups: list[list[int]]) -> list[int]:
    """Each job's least duration.

    The dissertation discards an instance that breaks the triangle inequality, as nearly all
    large ones do. This rules out the same instances without drawing them.
    """
    if not recipe.keeps_triangle:
        return [recipe.durations[0]] * len(setups)
    return [max(saved, recipe.durations[0]) for saved, _, _ in short_cuts(setups)]
