"""The methods for a machine. Light to import, since the command line's help reads it."""

from dsap_rs.search.methods import Method
from dsap_rs.search.parameters import Parameter

_GPV = {
    "gamma": Parameter(0.12, "width of the candidate list from the seventh iteration on", most=1),
    "mrd_max": Parameter(
        0, "failures per job that end the descent after an insertion; 0: 7, or 5 from 75 jobs"
    ),
    "vnd_max": Parameter(
        0, "failures per job that end a step of the first VND; 0: 11, or 5 from 75 jobs"
    ),
    "grasp_max": Parameter(
        0, "iterations without a new best that end the GRASP; 0: 24, or 12 from 75 jobs"
    ),
}

METHODS = {
    "auto": Method("a memetic search; gives the best schedules", published=False),
    "gpv": Method("GRASP with the proximate optimality principle and two VNDs", parameters=_GPV),
    "gpv-reb": Method("gpv without the moves that delay a more urgent job", parameters=_GPV),
    "milp-g": Method("Gomes Júnior's integer program, until it is solved; for a few jobs"),
    "milp-bg": Method("the same with one dummy job instead of two"),
    "milp-it": Method(
        "the time-indexed program; its setups must keep the triangle inequality",
        parameters={
            "narrow": Parameter(
                True, "start jobs only while gpv's schedule runs, which makes a proof conditional"
            )
        },
    ),
}
