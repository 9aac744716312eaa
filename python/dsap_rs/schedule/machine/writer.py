"""Saves a machine in the benchmark format."""

from dsap_rs.errors import InputError
from dsap_rs.schedule.machine.benchmark_file import COLUMNS
from dsap_rs.schedule.machine.model import Machine


def benchmark_text(machine: Machine) -> str:
    """The whole .dat file."""
    for job in machine.jobs:
        if job.name.split() != [job.name]:
            raise InputError(f"a .dat file cannot hold the space in {job.name!r}; write .json")
    jobs = ([getattr(job, column) for column in COLUMNS] for job in machine.jobs)
    rows = ([len(machine.jobs)], *jobs, *machine._setups)
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
