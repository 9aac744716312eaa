"""What the published methods are composed of."""

from dsap_rs._native import LocalSearch
from dsap_rs.solve.job import Job, Settings, Solution


def repeat(job: Job, construction: str, *searches: LocalSearch) -> Solution | None:
    """The best iteration, for a construction without a candidate list. None if there was none."""
    start = job.start[1] if construction == "initial" else construction
    return job.problem.multistart(job.control, start, searches, alpha=0, elite=0)


def grasp(
    job: Job, settings: Settings, *searches: LocalSearch, flows: list[list[int]] | None = None
) -> Solution | None:
    """The best GRASP iteration, or None if there was no time for one."""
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
