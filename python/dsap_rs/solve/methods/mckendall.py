"""The methods of McKendall, Noble and Klein, and of McKendall and Jaramillo."""

from dsap_rs._native import LocalSearch
from dsap_rs.solve.job import Job, Settings, Solution
from dsap_rs.solve.methods.parts import moves, repeat


def fa1(job: Job, settings: Settings) -> Solution | None:
    """First assignment, period by period."""
    return repeat(job, "fa1")


def fa2(job: Job, settings: Settings) -> Solution | None:
    """First assignment, with one depot for each idle spell."""
    return repeat(job, "fa2")


def rc(job: Job, settings: Settings) -> Solution | None:
    """Randomised clustering, then the randomised storage policy."""
    return repeat(job, "rc")


def sa1(job: Job, settings: Settings) -> Solution | None:
    """Annealing in which idle resources move for one period."""
    return repeat(job, settings["construction"], _annealing(settings, by_period=True))


def sa2(job: Job, settings: Settings) -> Solution | None:
    """Annealing in which idle resources move for a whole spell."""
    return repeat(job, settings["construction"], _annealing(settings, by_period=False))


def ts(job: Job, settings: Settings) -> Solution | None:
    """Tabu search over the moves of activities and of idle resources."""
    search = LocalSearch.best_moves(
        moves(settings), patience=settings["tabu_patience"], duration=settings["tabu_duration"]
    )
    return repeat(job, settings["construction"], search)


def _annealing(settings: Settings, *, by_period: bool) -> LocalSearch:
    return LocalSearch.annealing(
        temperature=settings["temperature"],
        cooling=settings["cooling"],
        sweeps=settings["sweeps"],
        patience=settings["patience"],
        idle_share=settings["idle_share"],
        by_period=by_period,
    )
