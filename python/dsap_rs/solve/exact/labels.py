"""Names for variables that any solver accepts, whatever the user's own names are."""

from collections.abc import Iterator, Sequence

from dsap_rs.model import Activity, Instance, Location, Resource
from dsap_rs.solve.compile.compiled import Compiled

_LONGEST_NAME = 60


class Labels:
    """By the arrays' numbers, labels that count from 1 in the instance's own order."""

    def __init__(self, compiled: Compiled) -> None:
        instance = compiled.instance
        activities = {a.name: f"a{number}" for number, a in enumerate(instance.activities, 1)}
        locations = {at.name: f"l{number}" for number, at in enumerate(instance.locations, 1)}
        self.places = [*(locations[at.name] for at in compiled.locations), "off"]
        self.anchors = [*(activities[a.name] for a in compiled.activities), *self.places]
        self._starts = compiled.timeline.starts

    def moment(self, resource: int, period: int) -> str:
        return f"r{resource + 1}_p{self._starts[period]}"


def legend(instance: Instance) -> Iterator[str]:
    """What each label stands for, in lines that are safe as comments."""
    kinds: dict[str, Sequence[Activity | Location | Resource]]
    kinds = {"a": instance.activities, "l": instance.locations, "r": instance.resources}
    for letter, parts in kinds.items():
        for number, part in enumerate(parts, 1):
            yield f"{letter}{number} = {quoted(part.name)}"


def quoted(name: str) -> str:
    """On one short line of ASCII, since readers of model files choke on anything else."""
    text = ascii(name)
    return text if len(text) <= _LONGEST_NAME else f"{text[:_LONGEST_NAME]}..."
