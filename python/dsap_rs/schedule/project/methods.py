"""The methods for projects. Light to import, since the command line's help reads it."""

from dsap_rs.schedule.project import thesis
from dsap_rs.search.methods import Method

METHODS = {
    "auto": Method(
        "a genetic search beside an exact one; gives the best schedules", published=False
    ),
    "exact": Method(
        "goes on until its schedule is proved optimal; for small projects", published=False
    ),
    "serial": Method("the serial scheme: each activity in turn, as early as it fits", iterations=1),
    "parallel": Method("the parallel scheme: at each finish, whatever fits starts", iterations=1),
    **thesis.METHODS,
}

OBJECTIVES = {
    "exact": ("makespan", "cost"),
    "serial": ("makespan",),
    "parallel": ("makespan",),
    **thesis.OBJECTIVES,
}
"""The objectives of each method that does not take them all."""
