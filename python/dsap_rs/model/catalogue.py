"""One of a problem's lists of named items, sorted into what validation can rely on and what not."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Generic, Protocol, TypeVar

from dsap_rs.model.fields import NAME, Rule, complaints
from dsap_rs.model.wording import Speller, item_problem, shown


class _Named(Protocol):
    @property
    def name(self) -> str: ...


Part = TypeVar("Part", bound=_Named)


class Catalogue(Generic[Part]):
    """Checks each item's own fields and its name, and adds what is wrong to `problems`.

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
                self.report(index, f"{shown(item)} is no {self._noun}; give one with its fields")

    def __iter__(self) -> Iterator[tuple[int, Part]]:
        """The items whose own fields are right, each with its position."""
        return ((self._positions[name], item) for name, item in self.sound.items())

    def report(self, index: int, problem: str) -> None:
        """Record a problem of the item at `index`."""
        name = getattr(self._items[index], "name", None)
        self._problems.append(item_problem(self.title, index, name, problem))

    def lacks(self, name: str) -> bool:
        """Whether it is certain that no item has this name."""
        return self._is_readable and name not in self._positions

    def unknown(self, name: str) -> str:
        """What to say about a name that it lacks."""
        advice = self._speller.advice(name, f"add it to {self.title}")
        return f"unknown {self._noun} {name!r}; {advice}"

    @cached_property
    def _speller(self) -> Speller:
        return Speller(self._positions)

    def _admit(self, index: int, item: Part, faults: list[str]) -> None:
        if not faults or NAME.accepts(item.name):
            first = self._positions.setdefault(item.name, index)
            if first != index:
                faults.append(f"duplicate name, also that of {self.title}[{first}]; rename one")
        for fault in faults:
            self.report(index, fault)
        if not faults:
            self.sound[item.name] = item
