"""Quadratic assignment problems as space allocation instances with the same optimum."""

from itertools import product
from pathlib import Path

from dsap_rs import Activity, InputError, Instance, Location, Need, Resource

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


def _matrices(path: Path) -> tuple[Matrix, Matrix]:
    advice = "give a QAPLIB file: n, then two n x n matrices"
    try:
        n, *numbers = map(int, path.read_text(encoding="utf-8-sig").split())
    except ValueError:
        raise InputError(f"{path}: this is not a list of whole numbers; {advice}") from None
    if n < 1 or len(numbers) != 2 * n * n:
        raise InputError(f"{path}: n is {n}, but {len(numbers)} numbers follow; {advice}")
    rows = [numbers[start : start + n] for start in range(0, len(numbers), n)]
    if min(numbers) < 0 or any(row[i % n] for i, row in enumerate(rows)):
        raise InputError(f"{path}: only matrices with zero diagonals and no negative entry convert")
    return rows[:n], rows[n:]


def _nonzeros(matrix: Matrix) -> int:
    return sum(entry != 0 for row in matrix for entry in row)
