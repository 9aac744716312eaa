"""Quadratic assignment problems, plain and generalised, as instances with the same optimum."""

from itertools import islice, product
from pathlib import Path

from dsap_rs import Activity, Flow, InputError, Instance, Location, Need, Resource

Matrix = list[list[int]]


def read_qaplib(path: Path) -> Instance:
    """Read a QAPLIB file: n, then two n x n matrices.

    A facility becomes an activity in periods 1 and 2. A flow becomes a resource that its source
    holds in period 1 and its target in period 2, so that it travels once between them.
    """
    # The matrices are interchangeable, and the sparser one makes fewer resources.
    flows, distances = sorted(_matrices(path), key=_nonzeros)
    facilities = range(len(flows))
    resources = []
    needs: list[list[Need]] = [[] for _ in facilities]
    for source, target in product(facilities, facilities):
        if flow := flows[source][target]:
            name = f"F{source + 1}-{target + 1}"
            resources.append(Resource(name, cost_per_distance=flow))
            needs[source].append(Need(name, start=1, end=1))
            needs[target].append(Need(name, start=2, end=2))
    return Instance(
        [Location(f"W{i + 1}", "workspace") for i in facilities],
        resources,
        [Activity(f"A{i + 1}", 1, 2, needs[i]) for i in facilities],
        name=path.stem,
        distances=distances,
    )


def read_gqap(path: Path) -> Instance:
    """Read a file of Cordeau, Gaudioso, Laporte and Moccia. Its items are activities of one period.

    It has n items, m places and a factor on flows; then flows, distances, place costs, sizes and
    capacities.
    """
    advice = "give n, m, a factor, matrices of n x n, m x m and n x m, n sizes and m capacities"
    numbers = _numbers(path, advice)
    stream = iter(numbers)
    n, m, factor = (next(stream, 0) for _ in range(3))
    if min(n, m) < 1 or len(numbers) != 3 + n * n + m * m + n * m + n + m:
        raise InputError(f"{path}: the count of numbers does not fit n and m; {advice}")
    flows, distances, costs, [sizes], [capacities] = (
        [list(islice(stream, columns)) for _ in range(rows)]
        for rows, columns in [(n, n), (m, m), (n, m), (1, n), (1, m)]
    )
    places = [f"W{k + 1}" for k in range(m)]
    return Instance(
        [
            Location(name, "workspace", capacity=capacity, max_activities=None)
            for name, capacity in zip(places, capacities, strict=True)
        ],
        [],
        [
            Activity(f"A{i}", 1, 1, size=size, place_costs=dict(zip(places, row, strict=True)))
            for i, (size, row) in enumerate(zip(sizes, costs, strict=True))
        ],
        name=path.stem,
        distances=distances,
        flows=[
            Flow(f"A{i}", f"A{j}", factor * flows[i][j])
            for i, j in product(range(n), repeat=2)
            if flows[i][j]
        ],
    )


def _numbers(path: Path, advice: str) -> list[int]:
    try:
        first, *rest = map(int, path.read_text(encoding="utf-8-sig").split())
    except ValueError:
        raise InputError(f"{path}: this is not a list of whole numbers; {advice}") from None
    return [first, *rest]


def _matrices(path: Path) -> tuple[Matrix, Matrix]:
    advice = "give a QAPLIB file: n, then two n x n matrices"
    n, *numbers = _numbers(path, advice)
    if n < 1 or len(numbers) != 2 * n * n:
        raise InputError(f"{path}: n is {n}, but {len(numbers)} numbers follow; {advice}")
    rows = [numbers[start : start + n] for start in range(0, len(numbers), n)]
    if min(numbers) < 0 or any(row[i % n] for i, row in enumerate(rows)):
        raise InputError(f"{path}: only matrices with zero diagonals and no negative entry convert")
    return rows[:n], rows[n:]


def _nonzeros(matrix: Matrix) -> int:
    return sum(entry != 0 for row in matrix for entry in row)
