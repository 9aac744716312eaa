"""A table of methods, and the choice from it. Light to import, since `--help` reads it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.model.wording import Speller, listed
from dsap_rs.search.parameters import Parameter

DEFAULT_METHOD = "auto"


@dataclass(frozen=True)
class Method:
    """An entry in a solver's table of methods.

    Attributes:
        iterations: The budget of a run that is given no limit; None if the method sets its own.
        published: Whether it is from the literature, and so must find its plans unaided.
        conflicts: What is wrong with the parameters' values together, given which were changed.
    """

    summary: str
    iterations: int | None = None
    published: bool = True
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    conflicts: Callable[[Mapping[str, Any], set[str]], Iterable[str]] = lambda *_: ()


def find_method(methods: Mapping[str, Method], name: str) -> Method:
    """The method of that name."""
    if not isinstance(name, str) or name not in methods:
        advice = Speller(methods).advice(str(name), f"choose from {', '.join(methods)}")
        raise InputError(f"unknown method {name!r}; {advice}")
    return methods[name]


def settings(
    methods: Mapping[str, Method], name: str, given: Mapping[str, object]
) -> dict[str, Any]:
    """All of a method's parameters: as given, in values or text, or else their defaults."""
    known = methods[name].parameters
    values: dict[str, Any] = {key: parameter.default for key, parameter in known.items()}
    for key, value in given.items():
        if key not in known:
            advice = Speller(known).advice(str(key), f"it has {listed(list(known))}")
            raise InputError(f"method {name!r} has no parameter {key!r}; {advice}")
        values[key] = known[key].read(key, value)
    changed = {key for key in known if values[key] != known[key].default}
    if conflicts := list(methods[name].conflicts(values, changed)):
        raise InputError(*conflicts)
    return values
