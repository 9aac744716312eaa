"""The methods and their parameters. Light to import, since the command line's help reads it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from dsap_rs.search.runner import Method, Parameter


@dataclass(frozen=True, kw_only=True)
class SpaceMethod(Method):
    """Its search is the function of its name in `module`, which is in `dsap_rs.solve`."""

    module: str = "methods"


MOVES = ("M1", "M2", "M3", "M4", "M5", "M6", "M7", "M8", "column", "pool")


def _moves(default: str = "M1,M2,M3,M6,M7,M8,pool", of: str = "its search") -> Parameter:
    meaning = f"the moves of {of}, from M1 to M8, column and pool"
    return Parameter(default, meaning, choices=MOVES, several=True)


def _construction(default: str, *choices: str) -> Parameter:
    others = ", ".join(choice for choice in choices if choice != default)
    return Parameter(default, f"how an iteration begins; or {others}", choices=choices)


def _start(default: str) -> Parameter:
    return _construction(default, "fa1", "fa2", "rc", "initial")


def _grasp(construction: str, alpha: float) -> dict[str, Parameter]:
    choices = dict.fromkeys([construction, "gfa", "gfa1", "hgt"])
    return {
        "construction": _construction(construction, *choices),
        "alpha": Parameter(alpha, "width of the candidate list: 0 is greedy, 1 blind", most=1),
        "reactive": Parameter(False, "draw alpha, favouring the values that did well"),
        "path_relinking": Parameter(False, "also search between each plan and an elite one"),
        "elite": Parameter(10, "plans kept for path relinking", least=1, most=1000),
    }


def _annealing(construction: str) -> dict[str, Parameter]:
    return {
        "construction": _start(construction),
        "temperature": Parameter(0.5, "the first, in mean rises of an uphill move"),
        "cooling": Parameter(0.9, "ratio of each temperature to the one before", most=1),
        "sweeps": Parameter(100, "moves at a temperature, per activity and transfer", least=1),
        "patience": Parameter(30, "temperatures without progress that end it"),
        "idle_share": Parameter(0.5, "probability that a move is of idle resources", most=1),
    }


_PATIENCE = Parameter(5, "steps without a new best that end a local search")
_TABU_PATIENCE = Parameter(200, "steps without a new best that end a tabu search")
_TABU = {
    "tabu_patience": _TABU_PATIENCE,
    "tabu_shortest": Parameter(5, "least length of the tabu list"),
    "tabu_longest": Parameter(15, "greatest length of the tabu list"),
    "tabu_redraw": Parameter(10, "steps without a new best before its length changes", least=1),
}


def _conflicts(values: Mapping[str, Any], changed: set[str]) -> Iterator[str]:
    if values.get("tabu_shortest", 0) > values.get("tabu_longest", 0):
        yield "tabu_shortest is above tabu_longest; lower the first or raise the second"
    if {"alpha", "reactive"} <= changed:
        yield "alpha has no effect when reactive is true; set only one of them"
    if "elite" in changed and not values["path_relinking"]:
        yield "elite has no effect without path relinking; set path_relinking to true"


def _mckendall(summary: str, **parameters: Parameter) -> SpaceMethod:
    return SpaceMethod(summary, 1, parameters=parameters)


def _silva(summary: str, iterations: int, **parameters: Parameter) -> SpaceMethod:
    return SpaceMethod(summary, iterations, parameters=parameters, conflicts=_conflicts)


METHODS = {
    "auto": SpaceMethod(
        "annealing that sets its own parameters; gives the best plans",
        published=False,
    ),
    "exact": SpaceMethod(
        "goes on until its plan is proved optimal; for small sites", published=False
    ),
    "fa1": _mckendall("first assignment, with depots filled anew in each period; no search"),
    "fa2": _mckendall("first assignment, with idle resources left where they are; no search"),
    "rc": _mckendall("randomised clustering and storage policy; no search"),
    "sa1": _mckendall("McKendall, Noble and Klein's annealing SA I", **_annealing("fa1")),
    "sa2": _mckendall("McKendall, Noble and Klein's annealing SA II", **_annealing("fa2")),
    "ts": _mckendall(
        "McKendall and Jaramillo's tabu search",
        construction=_start("fa2"),
        moves=_moves(),
        tabu_patience=_TABU_PATIENCE,
        tabu_duration=Parameter(10, "steps for which a move may not be undone"),
    ),
    "grasp1": _silva(
        "Silva's GRASP of gFA and bG", 500, **_grasp("gfa", 1.0), moves=_moves(), patience=_PATIENCE
    ),
    "grasp2": _silva("Silva's GRASP of gFA and bG1", 500, **_grasp("gfa", 1.0), patience=_PATIENCE),
    "grasp3": _silva(
        "Silva's GRASP of gFA1 and bG1", 500, **_grasp("gfa1", 0.6), patience=_PATIENCE
    ),
    "hgt": _silva(
        "Silva's hybrid of GRASP and tabu search",
        100,
        **_grasp("hgt", 0.1),
        moves=_moves(of="its descent"),
        **_TABU,
    ),
    "gfl": SpaceMethod(
        "Costa's GRASP over flows of activities, with VND and tabu search",
        iterations=100,
        parameters={
            **_grasp("flows", 0.1),
            "moves": _moves("M1,M2,M6,M7,column,pool", of="its VND, in order"),
            **_TABU,
        },
        conflicts=_conflicts,
        module="gfl",
    ),
}
