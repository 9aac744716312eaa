"""What a planning tool's file holds, in terms that suit both P6 and MS Project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum


class NotWork(Enum):
    """Why a task needs no workspace. The values are the nouns that notes use."""

    SUMMARY = "summary task"
    MILESTONE = "milestone"
    LEVEL_OF_EFFORT = "level-of-effort task"
    INACTIVE = "inactive task"
    EXTERNAL = "external task"
    BLANK = "blank row"


@dataclass(frozen=True)
class Project:
    """`code` is what the planner calls it; a baseline or a stub of a link is not `current`."""

    id: str
    code: str
    name: str
    current: bool = True


@dataclass(frozen=True)
class Task:
    """`code` tells it from others of its name, and `place` says where the file has it."""

    id: str
    project: str
    code: str
    name: str
    start: datetime | None
    finish: datetime | None
    not_work: NotWork | None
    place: str


@dataclass(frozen=True)
class Asset:
    """A resource of the planning tool. `kind` is equipment, labour, material or cost."""

    id: str
    code: str
    name: str
    kind: str


@dataclass(frozen=True)
class Assignment:
    """`asset` is None where only a role is assigned. Missing dates are the task's."""

    task: str
    asset: str | None
    units: float | None
    start: datetime | None
    finish: datetime | None


@dataclass(frozen=True)
class Field:
    """An activity code or a custom field.

    Attributes:
        names: What it goes by, the planner's own name first.
        values: By task id, its values, each in all its spellings (a code and its description).
    """

    names: tuple[str, ...]
    values: Mapping[str, Sequence[tuple[str, ...]]]


@dataclass(frozen=True)
class Export:
    """A whole file. `equipment_rule` says how equipment was told from labour, if by a guess."""

    projects: Sequence[Project]
    tasks: Sequence[Task]
    assets: Mapping[str, Asset]
    assignments: Sequence[Assignment]
    fields: Sequence[Field]
    equipment_rule: str = ""
