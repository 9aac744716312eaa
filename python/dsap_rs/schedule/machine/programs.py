"""The dissertation's three integer programs. Each job starts at one of its `allowed` times."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from dsap_rs.milp.program import Program
from dsap_rs.schedule.machine.rules import in_order

Setups = Sequence[Sequence[int]]


class ScaledJob(NamedTuple):
    """A job whose costs for each period `early` and `late` are whole numbers."""

    duration: int
    due_from: int
    due_by: int
    early: int
    late: int

    def cost(self, start: int) -> int:
        end = start + self.duration
        return max(0, self.early * (self.due_from - end), self.late * (end - self.due_by))

    def affordable_starts(self, cost: int, horizon: int) -> range:
        """The starts at which this job alone costs no more than `cost`."""
        first = self.due_from - cost // self.early if self.early else 0
        last = self.due_by + cost // self.late if self.late else horizon
        return range(max(0, first - self.duration), min(last, horizon) - self.duration + 1)


class Model(NamedTuple):
    """A program, and the function that reads the jobs' starts from its variables' values."""

    program: Program
    starts: Callable[[Sequence[int]], list[int]]


def solve(build: Callable[[], Model], to_beat: int) -> Iterator[list[int] | int]:
    """In a child process: sequences that cost less than `to_beat`, and bounds that rise."""
    from dsap_rs.milp.highs import improvements  # Loads numpy, which is slow.

    model = build()
    return improvements(model.program, to_beat, lambda values: in_order(model.starts(values)))


def by_successor(
    jobs: Sequence[ScaledJob], setups: Setups, allowed: Sequence[range], dummies: int
) -> Model:
    """MPLIM-G, with dummy jobs before and after the others, or MPLIM-BG, where one is both."""
    program, size = Program(), len(jobs)
    real, first, last = range(size), size, size + dummies - 1
    end = max(times[-1] + job.duration for times, job in zip(allowed, jobs, strict=True))
    allowed = [*allowed, range(1), range(end, end + 1)][: last + 1]
    durations = [job.duration for job in jobs] + [0] * dummies
    # A variable counts from its job's first allowed time.
    waits = [program.variable(len(at) - 1, f"s_{i}", whole=False) for i, at in enumerate(allowed)]
    pairs = [(i, j) for i in (*real, first) for j in (*real, last) if i != j]
    follows = {(i, j): program.variable(1, f"y_{i}_{j}") for i, j in pairs}
    for (i, j), chosen in follows.items():
        if j != first:
            gap = durations[i] + (setups[i][j] if max(i, j) < size else 0)
            # The least big M that leaves the pair free when `chosen` is 0.
            big = max(0, allowed[i][-1] + gap - allowed[j][0])
            room = big - gap - allowed[i][0] + allowed[j][0]
            program.at_most({waits[i]: 1, waits[j]: -1, chosen: big}, room, "sequence")
    for i in (*real, first):
        program.exactly({follows[i, j]: 1 for j in (*real, last) if j != i}, 1, "successor")
    for j in (*real, last):
        program.exactly({follows[i, j]: 1 for i in (*real, first) if i != j}, 1, "predecessor")
    for i, job in enumerate(jobs):
        soonest = allowed[i][0] + job.duration
        early = program.variable(max(0, job.due_from), f"e_{i}", job.early, whole=False)
        late = program.variable(max(0, end - job.due_by), f"t_{i}", job.late, whole=False)
        program.at_most({waits[i]: -1, early: -1}, soonest - job.due_from, "earliness")
        program.at_most({waits[i]: 1, late: -1}, job.due_by - soonest, "tardiness")
    return Model(program, lambda values: [allowed[i][0] + values[waits[i]] for i in real])


def by_time(jobs: Sequence[ScaledJob], setups: Setups, allowed: Sequence[range]) -> Model:
    """MPLIM-IT, with two changes that keep its solutions and make its relaxation far tighter.

    Each start carries its own cost. A row for each period holds the machine for a job and the
    shortest setup after it, so the rows for a pair cover only the rest of that pair's setup.
    """
    program, size = Program(), len(jobs)
    at = [
        {time: program.variable(1, f"x_{i}_{time}", job.cost(time)) for time in allowed[i]}
        for i, job in enumerate(jobs)
    ]
    shortest = _shortest_setups(setups)
    users: defaultdict[int, list[int]] = defaultdict(list)
    for i, job in enumerate(jobs):
        program.exactly(dict.fromkeys(at[i].values(), 1), 1, "start")
        for time, chosen in at[i].items():
            for period in range(time, time + job.duration + shortest[i]):
                users[period].append(chosen)
    for variables in users.values():
        program.at_most(dict.fromkeys(variables, 1), 1, "machine")
    for i, j in permutations(range(size), 2):
        for time, chosen in at[i].items():
            first, free = (time + jobs[i].duration + s for s in (shortest[i], setups[i][j]))
            if barred := range(max(first, allowed[j].start), min(free, allowed[j].stop)):
                program.at_most({chosen: 1} | {at[j][u]: 1 for u in barred}, 1, "sequence")
    return Model(
        program, lambda values: [sum(h * values[x] for h, x in times.items()) for times in at]
    )


def terms_by_time(jobs: Sequence[ScaledJob], setups: Setups, allowed: Sequence[range]) -> int:
    """An upper bound on the number of coefficients that `by_time` makes."""
    return sum(
        len(times) * (job.duration + least + sum(1 + max(0, setup - least) for setup in row))
        for job, row, least, times in zip(
            jobs, setups, _shortest_setups(setups), allowed, strict=True
        )
    )


def _shortest_setups(setups: Setups) -> list[int]:
    """For each job, the shortest setup from it to any other."""
    return [min([*row[:i], *row[i + 1 :]], default=0) for i, row in enumerate(setups)]
