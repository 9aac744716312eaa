"""Distances as the shortest ways along roads."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import UNREAD, Entry
from dsap_rs.formats.names import Names, folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model.exact import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.fields import AMOUNT, NAME
from dsap_rs.model.wording import Speller, listed

if TYPE_CHECKING:
    from networkx import DiGraph

_RULES = {"from": NAME, "to": NAME, "length": AMOUNT}


def shortest_ways(
    roads: list[Entry], title: str, locations: list[str], options: ReadOptions
) -> list[list[float]]:
    """The matrix in the order of `locations`. An end that is no location is a junction."""
    import networkx

    problems = list(_road_problems(roads))
    if problems or any(UNREAD in road.fields.values() for road in roads):
        raise InputError(*problems)
    limits.ROAD_SEARCH.require(len(roads) * len(locations), title)
    graph: DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(locations)
    names, junctions, mentions = Names(locations), dict[str, str](), Counter[str]()
    for road in roads:
        start, end = (
            names.find(name) or junctions.setdefault(folded(name), name)
            for name in (road.fields["from"], road.fields["to"])
        )
        mentions.update((start, end))
        length = exact(road.fields["length"])
        for way in [(start, end)] if road.fields.get("one_way") else [(start, end), (end, start)]:
            if not graph.has_edge(*way) or length < graph.edges[way]["weight"]:
                graph.add_edge(*way, weight=length)
    with exact_arithmetic():
        reach: dict[str, dict[str, Exact]] = {}
        for start in locations:
            lengths: Mapping[str, Any] = networkx.single_source_dijkstra_path_length(graph, start)
            reach[start] = {end: lengths[end] for end in locations if end in lengths}
    if problems := list(_gaps(reach, mentions, Speller(list(junctions.values())))):
        raise InputError(*(f"{title}: {problem}" for problem in problems))
    if dead_ends := [name for name in junctions.values() if mentions[name] == 1]:
        options.note(f"{title}: took {listed(dead_ends)} as junctions, though each has one road")
    return [[plain(reach[start][end]) for end in locations] for start in locations]


def _road_problems(roads: list[Entry]) -> Iterator[str]:
    for road in roads:
        for name, rule in _RULES.items():
            value = road.fields.get(name)
            if value is not UNREAD and not rule.accepts(value):
                yield f"{road.where(name)}: {rule.complaint(name, value)}"


def _gaps(
    reach: dict[str, dict[str, Exact]], mentions: Counter[str], junctions: Speller
) -> Iterator[str]:
    served = [name for name in reach if mentions[name] or len(reach) == 1]
    for name in (name for name in reach if name not in served):
        advice = junctions.advice(name, "add one").replace("did you mean", "is it misspelt as")
        yield f"no road touches {name!r}; {advice}"
    for start in served:
        if beyond := [end for end in served if end not in reach[start]]:
            yield f"no way leads from {start!r} to {listed(beyond)}; add a road or check one_way"
