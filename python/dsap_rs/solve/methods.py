"""The search of each entry in the catalogue but GFL: a function of a job and its parameters.

Each returns its best solution, or None if there was no time for one.
"""

from dsap_rs._native import LocalSearch, Solution
from dsap_rs.solve.job import Job, Settings
from dsap_rs.solve.proof import prove


def auto(job: Job, settings: Settings) -> Solution | None:
    """Annealing that sets its own parameters."""
    return job.problem.anneal(job.control, job.start)


def exact(job: Job, settings: Settings) -> Solution | None:
    """A short annealing, then the search for a proof."""
    annealed = job.problem.anneal(job.control, job.start, warm_up=True)
    return prove(job, annealed or job.start)


# The methods of McKendall, Noble and Klein, and of McKendall and Jaramillo.


def fa1(job: Job, settings: Settings) -> Solution | None:
    """First assignment, period by period."""
    return _repeat(job, "fa1")


def fa2(job: Job, settings: Settings) -> Solution | None:
    """First assignment, with one depot for each idle time."""
    return _repeat(job, "fa2")


def rc(job: Job, settings: Settings) -> Solution | None:
    """Randomised clustering, then the randomised storage policy."""
    return _repeat(job, "rc")


def sa1(job: Job, settings: Settings) -> Solution | None:
    """Annealing in which idle resources move for one period."""
    return _repeat(job, settings["construction"], _annealing(settings, by_period=True))


def sa2(job: Job, settings: Settings) -> Solution | None:
    """Annealing in which idle resources move for their whole idle time."""
    return _repeat(job, settings["construction"], _annealing(settings, by_period=False))


def ts(job: Job, settings: Settings) -> Solution | None:
    """Tabu search over the moves of activities and of idle resources."""
    search = LocalSearch.best_moves(
        moves(settings), patience=settings["tabu_patience"], duration=settings["tabu_duration"]
    )
    return _repeat(job, settings["construction"], search)


def _annealing(settings: Settings, *, by_period: bool) -> LocalSearch:
    return LocalSearch.annealing(
        temperature=settings["temperature"],
        cooling=settings["cooling"],
        sweeps=settings["sweeps"],
        patience=settings["patience"],
        idle_share=settings["idle_share"],
        by_period=by_period,
    )


# The GRASPs of Silva, Ochi and Boaventura Netto (2008), and HGT (in Costa 2013, 3.6.3).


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


# What the published methods are composed of.


def _repeat(job: Job, construction: str, *searches: LocalSearch) -> Solution | None:
    """The best iteration, for a construction without a candidate list."""
    start = job.start if construction == "initial" else construction
    return job.problem.multistart(job.control, start, searches, alpha=0, elite=0)


def grasp(
    job: Job, settings: Settings, *searches: LocalSearch, flows: list[list[int]] | None = None
) -> Solution | None:
    """The best GRASP iteration."""
    return job.problem.multistart(
        job.control,
        settings["construction"] if flows is None else flows,
        searches,
        alpha=None if settings["reactive"] else settings["alpha"],
        elite=settings["elite"] if settings["path_relinking"] else 0,
    )


def moves(settings: Settings) -> list[str]:
    """The names of the chosen moves."""
    return str(settings["moves"]).split(",")


def activity_tabu_search(settings: Settings) -> LocalSearch:
    """The last step of HGT, which GFL took over."""
    tenure = settings["tabu_shortest"], settings["tabu_longest"], settings["tabu_redraw"]
    return LocalSearch.activity_moves(
        patience=settings["tabu_patience"], tenure=tenure, with_m3=False
    )
