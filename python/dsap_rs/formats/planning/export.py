"""What a planning tool's file holds, in terms that suit P6 and MS Project, and its raw records."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple, TypeVar

from dsap_rs.formats.dated import beginning, finish
from dsap_rs.formats.draft import Moment
from dsap_rs.model.wording import listed, shown

Meaning = TypeVar("Meaning")

_FLAGS = {"1": True, "0": False, "true": True, "false": False}
_NUMBER = re.compile(r"[+-]?(\d{1,20}([.,]\d*)?|[.,]\d+)(e[+-]?\d\d?)?", re.IGNORECASE)
# A zone is passed over, because the planner's own tool shows the clock time as written.
_MOMENT = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)"
    r"(?:[T\s]+(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)?\s*(?:Z|[+-]\d\d:?\d\d)?)?",
    re.IGNORECASE,
)


class Project(NamedTuple):
    """`code` is what the planner calls it; a baseline or a stub of a link is not `current`."""

    id: str
    code: str
    name: str
    current: bool = True


class Task(NamedTuple):
    """`code` tells it from others of its name, and `place` says where the file has it.

    `not_work` is empty for real work, and otherwise the noun for notes, such as "milestone".
    """

    id: str
    project: str
    code: str
    name: str
    start: datetime | None
    finish: datetime | None
    not_work: str
    place: str


class Resource(NamedTuple):
    """A resource of the planning tool. `kind` is equipment, labour, material or cost."""

    id: str
    code: str
    name: str
    kind: str


class Assignment(NamedTuple):
    """`resource` is None where only a role is assigned. Missing dates are the task's."""

    task: str
    resource: str | None
    units: float | None
    start: datetime | None
    finish: datetime | None


class Field(NamedTuple):
    """An activity code or a custom field.

    Attributes:
        names: What it goes by, the planner's own name first.
        values: By task id, its values, each in all its spellings (a code and its description).
    """

    names: tuple[str, ...]
    values: Mapping[str, Sequence[tuple[str, ...]]]


class Export(NamedTuple):
    """A whole file. `equipment_rule` says how equipment was told from labour, if by a guess."""

    projects: Sequence[Project]
    tasks: Sequence[Task]
    resources: Mapping[str, Resource]
    assignments: Sequence[Assignment]
    fields: Sequence[Field]
    equipment_rule: str = ""


@dataclass(frozen=True, slots=True)
class Record:
    """A row of a P6 table, or an element of MS Project's XML.

    Attributes:
        values: By lower-case name. One that cannot be read goes to `problems` and counts as empty.
        place_pattern: The place of a value, with `{}` for its name.
    """

    place: str
    place_pattern: str
    values: Mapping[str, str]
    problems: list[str]

    def report(self, name: str, problem: str) -> None:
        self.problems.append(f"{self.place}, {self.place_pattern.format(name)}: {problem}")

    def texts(self, *names: str) -> tuple[str, ...]:
        """Those values that are not empty, each on one line."""
        values = (" ".join(self.values.get(name.lower(), "").split()) for name in names)
        return tuple(value for value in values if value)

    def text(self, *names: str) -> str:
        """The first value that is not empty."""
        return next(iter(self.texts(*names)), "")

    def choice(self, name: str, meanings: Mapping[str, Meaning], otherwise: Meaning) -> Meaning:
        text = self.text(name)
        for word, meaning in meanings.items():
            if word.lower() == text.lower():
                return meaning
        self.report(name, f"{shown(text)} is unknown; use one of {listed(list(meanings))}")
        return otherwise

    def flag(self, name: str, default: bool = False) -> bool:
        return self.choice(name, _FLAGS, default) if self.text(name) else default

    def number(self, name: str) -> float | None:
        """Neither tool groups digits, so a comma is a decimal mark."""
        text = self.text(name)
        if _NUMBER.fullmatch(text):
            return float(text.replace(",", "."))
        if text:
            self.report(name, f"{shown(text)} is not a number; write it like 1.5 or 1,5")
        return None

    def dates(
        self, starts: Sequence[str], finishes: Sequence[str]
    ) -> tuple[datetime | None, datetime | None]:
        """The first start and the first finish that are filled in."""
        start, end = self._moment(starts), self._moment(finishes)
        # P6 stores an actual finish that was typed without a time as that day's 00:00.
        if start and end == datetime.combine(start, time.min):
            end = beginning(start).date()
        return beginning(start) if start else None, finish(end) if end else None

    def refers(self, name: str, known: Container[str], where: str) -> bool:
        """Whether a value is among the `known` ids; it is a problem if not."""
        if (key := self.text(name)) not in known:
            self.report(name, f"{shown(key)} is not in {where}; export the whole project again")
        return key in known

    def _moment(self, names: Sequence[str]) -> Moment | None:
        # MS Project shows a missing date as NA.
        name = next((name for name in names if self.text(name).upper() not in ("", "NA")), None)
        if name is None:
            return None
        text = self.text(name)
        if match := _MOMENT.fullmatch(text):
            year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
            with suppress(ValueError, OverflowError):
                if match[4] is None:
                    return date(year, month, day)
                if (hour, minute, second) == (24, 0, 0):
                    return datetime(year, month, day) + timedelta(days=1)
                return datetime(year, month, day, hour, minute, second)
        self.report(name, f"{shown(text)} is not a date; write it like 2027-03-01 08:00")
        return None


def by_id(records: Iterable[Record], name: str) -> dict[str, Record]:
    """Records by the value that identifies them."""
    found: dict[str, Record] = {}
    for record in records:
        if not (key := record.text(name)):
            record.report(name, "it is missing; export the project again")
        elif (first := found.setdefault(key, record)) is not record:
            record.report(name, f"{shown(key)} is also that of {first.place}; remove one of them")
    return found
