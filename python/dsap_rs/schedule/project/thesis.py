"""The methods of Yamashita's thesis, with its parameters as their defaults."""

from collections.abc import Mapping

from dsap_rs.search.methods import Method
from dsap_rs.search.parameters import Parameter

_ASP = {
    "scheme": Parameter(
        "adaptive",
        "serial or parallel; adaptive chooses by the resource factor",
        choices=("adaptive", "serial", "parallel"),
    ),
    "bias": Parameter(1, "how strongly a pass favours urgent activities: 0 is blind", most=10),
}
_SIZING = {
    **_ASP,
    "passes": Parameter(100, "most passes of ASP for one set of capacities", least=1),
    "evaluations": Parameter(0, "sets of capacities to try before stopping; 0 for no limit"),
    "ideal_iterations": Parameter(5, "of scatter search on each scenario alone, for regret", 1),
}
_SPREAD = {
    "reach": Parameter(1.9, "capacities are drawn up to this times a first solution's", least=1),
    "intervals": Parameter(10, "parts of each resource's range that are counted", 1, 1000),
}
_SCATTER = {
    **_SIZING,
    **_SPREAD,
    "population": Parameter(30, "diverse solutions that an iteration begins with", 1, 1000),
    "good": Parameter(7, "reference solutions chosen for their value", least=1, most=50),
    "diverse": Parameter(3, "reference solutions chosen for their distance", most=50),
    "update": Parameter(
        "dynamic",
        "dynamic combines a new member at once, static in the next round",
        choices=("dynamic", "static"),
    ),
    "admission": Parameter("QD", "Q admits by quality, QD also by diversity", choices=("Q", "QD")),
    "subset_types": Parameter(4, "subsets of type 1 up to this one are combined", least=1, most=4),
    "combination": Parameter("G", "how solutions are combined, A to H", choices=tuple("ABCDEFGH")),
    "warm_up": Parameter(100, "combinations before H favours those that did well"),
}

METHODS = {
    "asp": Method("Kolisch and Drexl's adaptive sampling", iterations=500, parameters=_ASP),
    "scatter": Method("Yamashita's scatter search", iterations=5, parameters=_SCATTER),
    "msa": Method("Yamashita's multi-start, from even draws", iterations=200, parameters=_SIZING),
    "msf": Method(
        "Yamashita's multi-start, from rarely seen capacities",
        iterations=200,
        parameters={**_SIZING, **_SPREAD},
    ),
}

OBJECTIVES = {
    "asp": ("makespan",),
    **dict.fromkeys(("scatter", "msa", "msf"), ("cost", "regret", "mean-variance")),
}


def sizing(method: str, parameters: Mapping[str, float | str]) -> dict[str, float | str]:
    """All that the native search reads. Even a multi-start finds ideals by scatter search."""
    defaults = {name: parameter.default for name, parameter in _SCATTER.items()}
    return {**defaults, **parameters, "method": method}
