"""Saves a machine as JSON or in the benchmark format."""

from dataclasses import asdict

from dsap_rs.errors import InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.dispatch import _handler, _reporting
from dsap_rs.formats.json_document import MACHINE_FORMAT, block, document_text, encode
from dsap_rs.formats.options import AnyPath
from dsap_rs.schedule.machine.benchmark_file import COLUMNS
from dsap_rs.schedule.machine.model import Machine


def write_machine(machine: Machine, path: AnyPath) -> None:
    """The extension picks the format."""
    with _reporting(path, "written") as target:
        text = _handler(target, {".json": _json, ".dat": _benchmark}, "a machine is written as")
        atomic.check_file(target)
        atomic.write_bytes({target: text(machine).encode()})


def _json(machine: Machine) -> str:
    jobs = block((encode(asdict(job)) for job in machine.jobs), "[]")
    fields = {"name": encode(machine.name), "jobs": jobs}
    if machine.setups is not None:
        fields["setups"] = block(map(encode, machine.setups), "[]")
    return document_text(MACHINE_FORMAT, fields)


def _benchmark(machine: Machine) -> str:
    for job in machine.jobs:
        if job.name.split() != [job.name]:
            raise InputError(f"a .dat file cannot hold the space in {job.name!r}; write .json")
    jobs = ([getattr(job, column) for column in COLUMNS] for job in machine.jobs)
    rows = ([len(machine.jobs)], *jobs, *machine._setups)
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
