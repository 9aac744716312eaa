"""The methods and their parameters. Light to import, since the command line's help reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dsap_rs.errors import InputError
from dsap_rs.model.wording import Speller, listed
from dsap_rs.solve.arguments import number


@dataclass(frozen=True)
class Parameter:
    """A number that tunes a method. It is whole if its default is an int."""

    default: float
    meaning: str
    least: float = 0
    most: float = 10**9


@dataclass(frozen=True)
class Method:
    """An entry whose search is in `dsap_rs.solve.methods`, in the module of its name.

    Attributes:
        iterations: The budget of a run that is given no limit; None if the method sets its own.
        published: Whether it is from the literature, and so must find its plans unaided.
    """

    summary: str
    iterations: int | None = None
    published: bool = True
    parameters: Mapping[str, Parameter] = field(default_factory=dict)


_TABU = {
    "tabu_patience": Parameter(200, "steps without a new best that end a tabu search"),
    "tabu_shortest": Parameter(5, "least length of the tabu list"),
    "tabu_longest": Parameter(15, "greatest length of the tabu list"),
    "tabu_redraw": Parameter(10, "steps without a new best before its length changes", least=1),
}

METHODS = {
    "auto": Method("annealing that sets its own parameters; gives the best plans", published=False),
    "exact": Method("goes on until its plan is proved optimal; for small sites", published=False),
    "gfl": Method(
        "Costa's GRASP over flows of activities, with VND and tabu search",
        iterations=100,
        parameters={
            "alpha": Parameter(0.1, "width of the candidate list: 0 is greedy, 1 blind", most=1),
            **_TABU,
        },
    ),
}
DEFAULT_METHOD = "auto"


def find_method(name: str, methods: Mapping[str, Method] = METHODS) -> Method:
    """The method of that name."""
    if not isinstance(name, str) or name not in methods:
        advice = Speller(methods).advice(str(name), f"choose from {listed(list(methods))}")
        raise InputError(f"unknown method {name!r}; {advice}")
    return methods[name]


def settings(
    name: str, given: Mapping[str, float | str], methods: Mapping[str, Method] = METHODS
) -> dict[str, float]:
    """All of a method's parameters: as given, in numbers or text, or else their defaults."""
    known = methods[name].parameters
    values = {key: parameter.default for key, parameter in known.items()}
    for key, value in given.items():
        if key not in known:
            advice = Speller(known).advice(str(key), f"it has {listed(list(known))}")
            raise InputError(f"method {name!r} has no parameter {key!r}; {advice}")
        parameter = known[key]
        whole = isinstance(parameter.default, int)
        values[key] = number(key, value, parameter.least, parameter.most, whole=whole)
    if values.get("tabu_shortest", 0) > values.get("tabu_longest", 0):
        raise InputError("tabu_shortest is above tabu_longest; lower the first or raise the second")
    return values
