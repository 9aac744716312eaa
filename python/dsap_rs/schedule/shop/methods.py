"""The methods for job shops. Light to import, since the command line's help reads it."""

from dsap_rs.search.methods import Method
from dsap_rs.search.parameters import Parameter

METHODS = {
    "auto": Method("tabu search with path relinking; gives the best schedules", published=False),
    "vns": Method(
        "Rodrigues and others' variable neighbourhood search",
        parameters={
            "alpha": Parameter(0.2, "width of the candidate list: 0 is greedy, 1 blind", most=1),
            "neighbourhoods": Parameter(
                2, "shakes: a relocation, a swap, two of each and so on", least=1, most=1000
            ),
        },
    ),
}
