"""The faults that show in one part or one list, whatever the rest of an instance or schedule."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Generic, Protocol, TypeVar

from dsap_rs.errors import Fault
from dsap_rs.model.fields import NAME, Rule, complaints
from dsap_rs.model.parts import (
    Drawing,
    Location,
    Need,
    Pin,
)
from dsap_rs.model.values import exact
from dsap_rs.model.wording import Speller, duplicate_name, during, item_problem, shown


class _Named(Protocol):
    @property
    def name(self) -> str: ...


Part = TypeVar("Part", bound=_Named)


class Catalogue(Generic[Part]):
    """A list of named items. It checks their own fields and names, and adds to `problems`.

    A faulty item keeps its name known, so one mistake is not reported again at each mention.
    """

    def __init__(
        self,
        title: str,
        items: object,
        part: type[Part],
        rules: Mapping[str, Rule],
        problems: list[str],
        noun: str | None = None,
    ) -> None:
        self.title = title
        self.sound: dict[str, Part] = {}
        self._items = items if isinstance(items, tuple) else ()
        self._is_readable = isinstance(items, tuple)
        self._noun = noun or part.__name__.lower()
        self._problems = problems
        self._positions: dict[str, int] = {}
        for index, item in enumerate(self._items):
            if isinstance(item, part):
                self._admit(index, item, complaints(item, rules))
            else:
                self.report(index, wrong_type(item, self._noun))

    def __iter__(self) -> Iterator[tuple[int, Part]]:
        """The items whose own fields are right, each with its position."""
        return ((self._positions[name], item) for name, item in self.sound.items())

    def report(self, index: int, problem: str) -> None:
        """Record a problem of the item at `index`. A `Fault`'s path names the item's field."""
        name = getattr(self._items[index], "name", None)
        self._problems.append(item_problem(self.title, index, name, problem))

    def lacks(self, name: str) -> bool:
        """Whether it is certain that no item has this name."""
        return self._is_readable and name not in self._positions

    def unknown(self, name: str, field: str = "") -> Fault:
        """The fault of a name that it lacks, mentioned in another item's `field`."""
        advice = self._speller.advice(name, f"add it to {self.title}")
        fault = Fault(f"unknown {self._noun} {name!r}", advice)
        return fault.within(field, field) if field else fault

    @cached_property
    def _speller(self) -> Speller:
        return Speller(self._positions)

    def _admit(self, index: int, item: Part, faults: list[str]) -> None:
        if not faults or NAME.accepts(item.name):
            first = self._positions.setdefault(item.name, index)
            if first != index:
                faults.append(duplicate_name(f"{self.title}[{first}]", self.title, first))
        for fault in faults:
            self.report(index, fault)
        if not faults:
            self.sound[item.name] = item


def need_problems(need: object, rules: Mapping[str, Rule]) -> list[str]:
    """The faults in a need that show without knowing the resources."""
    if isinstance(need, Need):
        return complaints(need, rules)
    return [Fault(f"{shown(need)} is no need", "give a resource's name, or a need with its fields")]


def shape_problems(location: Location) -> Iterator[str]:
    """The faults in how a location is drawn."""
    if (location.width is None) != (location.depth is None):
        field = "width" if location.width is None else "depth"
        yield Fault(f"{field} is missing", "give both width and depth, or neither", field)
    if location.outline is None:
        return
    if location.width or location.depth:
        yield Fault("outline and width or depth are two shapes", "keep one", "outline")
    corners = [(Fraction(exact(x)), Fraction(exact(y))) for x, y in dict.fromkeys(location.outline)]
    ways = [(x - corners[0][0], y - corners[0][1]) for x, y in corners[1:]]
    if all(dx * ways[0][1] == dy * ways[0][0] for dx, dy in ways):
        remedy = "give at least three corners that are not on one line"
        yield Fault("outline encloses nothing", remedy, "outline")


def pin_contradictions(pins: Mapping[int, Pin]) -> Iterator[str]:
    """A fault for each pin that begins while its unit is pinned elsewhere."""
    longest: dict[str, int] = {}
    for index, pin in sorted(pins.items(), key=lambda item: item[1].start):
        other = pins[longest.setdefault(pin.unit, index)]
        if pin.start <= other.end and pin.location != other.location:
            cause = (
                f"{pin.unit!r} is pinned to both {other.location!r} and {pin.location!r} in "
                f"{during(pin.start, min(pin.end, other.end))}"
            )
            yield item_problem(
                "pins", index, None, Fault(cause, "change or remove one of the pins")
            )
        elif pin.end > other.end:
            longest[pin.unit] = index


def shared_levels(drawings: Mapping[int, Drawing]) -> Iterator[str]:
    """A fault for each drawing whose level has one already."""
    first: dict[str | None, int] = {}
    for index, drawing in drawings.items():
        if first.setdefault(drawing.level, index) != index:
            which = "without a level" if drawing.level is None else f"of level {drawing.level!r}"
            fault = Fault(f"this is a second drawing {which}", "give each its own level", "level")
            yield item_problem("drawing", index, None, fault)


def wrong_type(item: object, noun: str) -> Fault:
    """The fault of something else in a list of `noun`s."""
    return Fault(f"{shown(item)} is no {noun}", "give one with its fields")
