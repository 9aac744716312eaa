"""The triangle inequality: no job is a short cut between two others."""

from collections.abc import Iterator, Sequence

import numpy as np


def short_cuts(setups: Sequence[Sequence[int]]) -> Iterator[tuple[int, int, int]]:
    """For each job, the most setup time that it saves between two others, and those two.

    The inequality holds if no job saves more than its duration.
    """
    matrix = np.array(setups, dtype=np.int32)
    np.fill_diagonal(matrix, 0)
    for job in range(len(matrix)):
        # A pair that repeats a job, or includes this one, comes out as saving 0 or less.
        saved = matrix - matrix[:, job, None] - matrix[job]
        before, after = divmod(int(saved.argmax()), len(matrix))
        yield int(saved[before, after]), before, after
