"""The GRASPs of Silva, Ochi and Boaventura Netto (2008), and HGT (in Costa 2013, 3.6.3)."""

from dsap_rs._native import LocalSearch
from dsap_rs.solve.job import Job, Settings, Solution
from dsap_rs.solve.methods.parts import activity_tabu_search, grasp, moves


def grasp1(job: Job, settings: Settings) -> Solution | None:
    """The local search bG: the best move of an activity or of an idle resource."""
    bg = LocalSearch.best_moves(moves(settings), patience=settings["patience"])
    return grasp(job, settings, bg)


def grasp2(job: Job, settings: Settings) -> Solution | None:
    """The local search bG1: the best move of an activity, with idle resources stored anew."""
    bg1 = LocalSearch.activity_moves(patience=settings["patience"], tenure=(0, 0, 1), with_m3=True)
    return grasp(job, settings, bg1)


# It differs only in its construction and alpha, which are parameters.
grasp3 = grasp2


def hgt(job: Job, settings: Settings) -> Solution | None:
    """Steepest descent, then tabu search."""
    descent = LocalSearch.best_moves(moves(settings), patience=1)
    return grasp(job, settings, descent, activity_tabu_search(settings))
