"""A problem's mistakes are data: each has the path of the value, a cause and a remedy."""

import subprocess
import sys

import pytest

from dsap_rs import InputError
from dsap_rs.schedule import Job, Machine, Operation, Project, Shop, Task

STEP = Operation("gate", "saw", 1, step=1)


@pytest.mark.parametrize(
    ("build", "path"),
    [
        (lambda: Project([]), ("activities",)),
        (lambda: Project([Task("a", 1, ["b"])]), ("activities", 0, "predecessors")),
        (lambda: Project([Task("a", 1, ["a"])]), ("activities", 0, "predecessors")),
        (lambda: Project([Task("a", 1, needs=["crane"])]), ("activities", 0, "needs")),
        (lambda: Project([Task("a", 1)], objective="regret"), ("objective",)),
        (lambda: Project([Task("a", 1)], scenarios={"dry": 0.5}), ("scenarios",)),
        (lambda: Project([Task("a", {"x": 1})], scenarios={"y": 1}), ("activities", 0, "duration")),
        (lambda: Machine([Job("a", 1, 2, due_from=3)]), ("jobs", 0, "due_by")),
        (lambda: Machine([Job("a", 1, 2)], [[0, 0]]), ("setups", 0)),
        (lambda: Shop([STEP], ["drill"]), ("operations", 0, "machine")),
        (lambda: Shop([STEP], ["saw", "saw"]), ("machines", 1, "name")),
        (lambda: Shop([STEP, STEP]), ("operations", 1, "step")),
    ],
)
def test_a_mistake_has_its_path_and_a_remedy(build, path):
    with pytest.raises(InputError) as raised:
        build()
    [fault] = raised.value.faults
    assert fault.path == path
    assert fault.remedy


def test_importing_the_schedulers_loads_no_slow_library():
    script = "import sys, dsap_rs.schedule; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "mip", "networkx", "jinja2", "rich"} & set(loaded)
