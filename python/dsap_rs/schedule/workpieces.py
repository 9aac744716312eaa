"""Work on machines as space allocation sees it: it needs its machine and its job's workpiece."""

from collections.abc import Iterable, Sequence

from dsap_rs.model import Activity, Resource


def machine_work(
    machines: Sequence[str],
    jobs: Sequence[str],
    operations: Iterable[tuple[str, str, str, int, int]],
) -> tuple[list[Resource], list[Activity]]:
    """A schedule's resources and activities, from (name, job, machine, start, end) operations.

    A workpiece has its job's name, followed by ` (workpiece)` if that is also a machine's.
    """
    reserved, taken, pieces = set(machines), {*machines, *jobs}, {}
    for job in jobs:
        name = job
        while job in reserved and name in taken:
            name += " (workpiece)"
        taken.add(name)
        pieces[job] = name
    activities = [
        Activity(name, start + 1, end, [machine, pieces[job]])
        for name, job, machine, start, end in operations
        if end > start
    ]
    return [Resource(name) for name in (*machines, *pieces.values())], activities
