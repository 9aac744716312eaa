"""What the tests of feasibility share."""

from functools import cache
from importlib import import_module
from itertools import islice
from unittest.mock import patch

from brute_force import optimum
from dsap_rs import Instance
from random_instances import crowded_instance, tiny_instance

_SEEDS = 50


@cache
def judged_instances() -> list[tuple[Instance, float | None]]:
    """Random instances, each with its optimum, or None if it has no plan."""
    instances = [make(seed) for make in (tiny_instance, crowded_instance) for seed in range(_SEEDS)]
    judged = [(instance, optimum(instance)) for instance in instances]
    assert 0.25 < sum(least is None for _, least in judged) / len(judged) < 0.75
    return judged


def in_this_process(*, explaining=False):
    """Spares `last_resort` the start of a child process, which outlasts a tiny solve.

    Unless `explaining`, it also stops at the first, rough explanation.
    """
    module = import_module("dsap_rs.solve.feasibility.last_resort")
    findings = None if explaining else 1
    return patch.object(module, "isolated", lambda _, work, *args: islice(work(*args), findings))
