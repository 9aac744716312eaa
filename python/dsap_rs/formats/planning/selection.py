"""Picks from an export the work that takes up space, and puts it on the site."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import pairwise

from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import join
from dsap_rs.formats.dated import spelt
from dsap_rs.formats.draft import DatedActivity, DatedNeed, Draft, Names, folded
from dsap_rs.formats.options import RESOURCE_KINDS, ReadOptions
from dsap_rs.formats.paths import collecting, either
from dsap_rs.formats.planning.export import Assignment, Export, Field, Project, Resource, Task
from dsap_rs.model import Instance
from dsap_rs.model.wording import Speller, counted, listed

_Span = tuple[datetime, datetime]

_DEFAULT_KINDS = ("equipment",)
# The tools round their rates, so that three thirds can come to 1.00000002.
_DIGITS = 5


def instance_of(
    export: Export, file_name: str, options: ReadOptions, read_site: Callable[[ReadOptions], Draft]
) -> Instance:
    """Notes say what was read, left out and assumed. InputError has every problem found."""
    options.note(
        f"read {counted(len(export.tasks), 'task')}, {counted(len(export.resources), 'resource')} "
        f"and {counted(len(export.assignments), 'assignment')}"
        + (f" in {len(export.projects)} projects" if len(export.projects) > 1 else "")
    )
    problems: list[str] = []
    site = selection = None
    with collecting(problems):
        site = read_site(options)
    with collecting(problems):
        selection = _Selection(export, _chosen_projects(export, options), options)
    if selection is None:
        raise InputError(*problems, *(site.problems if site else ()))
    if site and options.workspace_field:
        with collecting(problems):
            selection.restrict(options.workspace_field, Names(site.location_names("workspace")))
    activities = selection.activities(problems)
    if problems or site is None:
        raise InputError(*problems, *(site.problems if site else ()))
    for note in selection.notes():
        options.note(note)
    resources = sorted({need.name for activity in activities for need in activity.resources})
    name = ", ".join(project.code for project in selection.projects) or file_name
    return join(site, activities, resources, name=name, options=options)


def _chosen_projects(export: Export, options: ReadOptions) -> list[Project]:
    """Those that `options.project` names, or else the only one that could be meant."""
    sizes = Counter(task.project for task in export.tasks)
    filled = [project for project in export.projects if sizes[project.id]]
    if not filled:
        raise InputError("the file has no tasks; export a project with its activities")

    assigned = {assignment.task for assignment in export.assignments if assignment.resource}
    resourced = {task.project for task in export.tasks if task.id in assigned}

    def choices(projects: Sequence[Project]) -> str:
        return ", ".join(
            f"{each.code!r} ({counted(sizes[each.id], 'task')}"
            f"{'' if each.id in resourced else ', no resources'})"
            for each in projects
        )

    if options.project is None:
        chosen = [project for project in filled if project.current] or filled
        if len(chosen) > 1:
            raise InputError(
                f"{len(chosen)} projects have tasks; choose with --project: {choices(chosen)}"
            )
        return chosen
    is_one = _called(options.project, export.projects)
    chosen, problems = [], []
    for word in [options.project] if is_one else options.project.split(","):
        found = _called(word, export.projects)
        if len(found) == 1 and sizes[found[0].id]:
            chosen += found
        elif len(found) > 1:
            ids = ", ".join(f"{project.id} for {choices([project])}" for project in found)
            problems.append(f"--project {word!r} fits several; give one's number: {ids}")
        else:
            cause = "has no tasks" if found else "is not in the file"
            problems.append(f"--project {word!r} {cause}; choose from {choices(filled)}")
    if problems:
        raise InputError(*problems)
    return list(dict.fromkeys(chosen))


def _called(word: str, projects: Sequence[Project]) -> list[Project]:
    word = folded(word)
    return (
        [project for project in projects if word and folded(project.code) == word]
        or [project for project in projects if word and folded(project.name) == word]
        or [project for project in projects if word and project.id == word]
    )


class _Selection:
    """The chosen projects' work. `uses` has its assignments, by task and then by resource."""

    def __init__(self, export: Export, projects: Sequence[Project], options: ReadOptions) -> None:
        self.export, self.projects = export, projects
        self.kinds = options.resources or _DEFAULT_KINDS
        ids = {project.id for project in projects}
        self.tasks = [task for task in export.tasks if task.project in ids]
        self.work = {task.id: task for task in self.tasks if not task.not_work}
        # Names are settled before any filter, so that --resources does not change them.
        self.task_names = _distinct_names(self.work.values())
        self.resource_names = _distinct_names(export.resources.values())
        self.workspaces: dict[str, tuple[str, ...]] = {}
        self.field_name = ""
        self.assumed = Counter[str]()
        self.lacking: defaultdict[str, list[str]] = defaultdict(list)
        self.uses: dict[str, dict[str, list[Assignment]]] = defaultdict(dict)
        self.other_kinds = Counter[str]()
        for each in (each for each in export.assignments if each.task in self.work):
            kind = export.resources[each.resource].kind if each.resource else "role"
            if each.resource and kind in self.kinds:
                self.uses[each.task].setdefault(each.resource, []).append(each)
            else:
                self.other_kinds[kind] += 1

    def restrict(self, field_name: str, known: Names) -> None:
        """Hold each task to those of the `known` workspaces that its value in a field names."""
        # P6 repeats a code in every project that defines it.
        fields = [at for at in self.export.fields if folded(field_name) in map(folded, at.names)]
        if not fields:
            raise InputError(_no_such_field(field_name, self.export.fields))
        allowed: defaultdict[str, list[str]] = defaultdict(list)
        unknown: defaultdict[str, list[Task]] = defaultdict(list)
        for task in self.work.values():
            values = [value for field in fields for value in field.values.get(task.id, ())]
            for name in dict.fromkeys(name for at in values for name in _mentions(at, known)):
                if found := known.find(name):
                    allowed[task.id].append(found)
                else:
                    unknown[name].append(task)
        if problems := [
            f"{_where(tasks)}, {field_name!r}: {known.unknown(name, 'workspace')}"
            for name, tasks in unknown.items()
        ]:
            raise InputError(*problems)
        self.workspaces = {key: tuple(dict.fromkeys(names)) for key, names in allowed.items()}
        self.field_name = field_name

    def activities(self, problems: list[str]) -> list[DatedActivity]:
        """The tasks that use a chosen resource or name a workspace, earliest first."""
        if not self.uses:
            problems.append(self._nothing_chosen())
            return []
        found = [
            activity
            for key, task in self.work.items()
            if key in self.uses or key in self.workspaces
            if (activity := self._activity(task, problems))
        ]
        if not found and not problems:
            problems.append(
                f"no task that uses {either(self.kinds)} has a start and a later finish; "
                "schedule the project and export it again"
            )
        return sorted(found, key=lambda activity: (activity.start, activity.name))

    def _activity(self, task: Task, problems: list[str]) -> DatedActivity | None:
        name, start, finish = self.task_names[task.id], task.start, task.finish
        place = f"{task.place} ({name!r})"
        if start is None or finish is None or start == finish:
            self.lacking["duration" if start and finish else "dates"].append(name)
            return None
        if finish < start:
            problems.append(
                f"{place}: it finishes on {spelt(finish)}, before it starts on {spelt(start)}; "
                "correct its dates or schedule the project again"
            )
            return None
        needs: list[DatedNeed] = []
        for key, assignments in self.uses.get(task.id, {}).items():
            resource, kind = self.resource_names[key], self.export.resources[key].kind
            needs += _needs(resource, kind, assignments, (start, finish), self.assumed)
        needs.sort(key=lambda need: need.name)
        return DatedActivity(name, start, finish, tuple(needs), self.workspaces.get(task.id), place)

    def _nothing_chosen(self) -> str:
        others = [kind for kind in RESOURCE_KINDS if self.other_kinds[kind]]
        remedy = f"choose what takes up space with --resources {','.join(others)}"
        if not others:
            remedy = "--resources has nothing to choose from, so assign resources to tasks first"
        rule = self.export.equipment_rule if "equipment" in self.kinds else ""
        scope = listed([project.code for project in self.projects])
        return (
            f"no task{f' of {scope}' if len(self.export.projects) > 1 else ''} uses "
            f"{either(self.kinds)}{f' ({rule})' if rule else ''}; {remedy}"
        )

    def notes(self) -> Iterator[str]:
        """What `activities` left out and assumed."""
        if len(self.export.projects) > 1:
            codes = listed([project.code for project in self.projects])
            yield f"took {codes}, with {counted(len(self.tasks), 'task')}"
        yield from self._omissions()
        kinds = {resource.kind for resource in self.export.resources.values()}
        if self.export.equipment_rule and "equipment" in kinds:
            yield self.export.equipment_rule
        if self.field_name:
            tasks = counted(len(self.workspaces), "task")
            yield f"{self.field_name!r} names the workspaces of {tasks}"
        if assumed := [f"{count} with {what}" for what, count in self.assumed.items() if count]:
            yield f"assignments: {'; '.join(sorted(assumed))}"
        yield from self._renamings()

    def _omissions(self) -> Iterator[str]:
        not_work = [task for task in self.tasks if task.not_work]
        parts = [_counts_text(Counter(task.not_work for task in not_work))]
        if unused := len(self.work.keys() - self.uses.keys() - self.workspaces.keys()):
            parts.append(f"{counted(unused, 'task')} without {either(self.kinds)}")
        if any(parts):
            yield f"left out {', '.join(filter(None, parts))}"
        for lack, names in sorted(self.lacking.items()):
            yield f"left out {counted(len(names), 'task')} without {lack}: {listed(names)}"
        if self.other_kinds:
            others = _counts_text({f"{kind} assignment": n for kind, n in self.other_kinds.items()})
            is_optional = any(kind in RESOURCE_KINDS for kind in self.other_kinds)
            yield f"left out {others}{'; --resources chooses the kinds' if is_optional else ''}"
        # A crane hired for the whole job is often booked this way, and would go unnoticed.
        omitted = {task.id: task.name for task in not_work}
        holders = [
            omitted[each.task]
            for each in self.export.assignments
            if each.task in omitted and each.resource
            if self.export.resources[each.resource].kind in self.kinds
        ]
        if holders:
            yield (
                f"left out {counted(len(holders), 'assignment')} to tasks that are not work: "
                f"{listed(list(dict.fromkeys(holders)))}"
            )

    def _renamings(self) -> Iterator[str]:
        tasks = self.uses.keys() | self.workspaces.keys()
        resources = {key for uses in self.uses.values() for key in uses}
        names = [(self.task_names[key], self.work[key].name) for key in tasks]
        names += [(self.resource_names[key], self.export.resources[key].name) for key in resources]
        if renamed := sorted(new for new, old in names if new != old):
            yield f"made {counted(len(renamed), 'repeated name')} distinct, such as {renamed[0]!r}"


def _counts_text(numbers: Mapping[str, int]) -> str:
    """`2 milestones, 1 summary task`, from nouns and their numbers."""
    return ", ".join(counted(number, noun) for noun, number in sorted(numbers.items()) if number)


def _distinct_names(items: Collection[Task] | Collection[Resource]) -> dict[str, str]:
    """By id, the name alone, or `Pour (A1040)` for every item whose name is repeated.

    Codes, unlike positions, survive sorting and updates, so an earlier plan still fits.
    """
    names = {item.id: item.name for item in items}
    suffixes = {item.id: item.code for item in items}
    while True:
        counts = Counter(map(folded, names.values()))
        repeated = [key for key, name in names.items() if counts[folded(name)] > 1]
        if not repeated:
            return names
        for key in repeated:
            names[key] += f" ({suffixes[key]})"
        # Codes repeat across projects, and a name may already end in another's code.
        suffixes = {key: f"id {number}" for number, key in enumerate(sorted(names), 1)}


def _mentions(spellings: Sequence[str], known: Names) -> list[str]:
    """The reading of a value in which every name is known, or else the plainest one."""
    readings = [
        [name.strip() for name in re.split(separator, text) if name.strip()]
        for separator in (";", "$", "[;,]")
        for text in spellings
    ]
    fitting = (names for names in readings if names and all(map(known.find, names)))
    return next(fitting, readings[0] if readings else [])


def _where(tasks: Sequence[Task]) -> str:
    others = f" and {counted(len(tasks) - 1, 'other task')}" if len(tasks) > 1 else ""
    return f"{tasks[0].place} ({tasks[0].name!r}){others}"


def _no_such_field(name: str, fields: Sequence[Field]) -> str:
    names = list(dict.fromkeys(field.names[0] for field in fields if field.names))
    if names:
        advice = Speller(names).advice(name, f"choose from {', '.join(map(repr, names))}")
    else:
        advice = "its tasks have none, so fill one in and export again"
    return f"--workspace-field {name!r} is no activity code or custom field of the file; {advice}"


def _needs(
    name: str, kind: str, assignments: Sequence[Assignment], task: _Span, assumed: Counter[str]
) -> Iterator[DatedNeed]:
    """Simultaneous assignments add up before they are rounded. `assumed` counts assumptions."""
    changes: defaultdict[datetime, float] = defaultdict(float)
    for assignment in assignments:
        start, finish = _span(assignment, task, assumed)
        units = _units(assignment, kind, assumed)
        changes[start] += units
        changes[finish] -= units
    total = 0.0
    intervals: list[tuple[int, datetime, datetime]] = []
    is_fractional = False
    for start, finish in pairwise(sorted(changes)):
        total += changes[start]
        count = math.ceil(round(total, _DIGITS))
        is_fractional |= count != round(total, _DIGITS)
        if intervals and intervals[-1][0] == count:
            start = intervals.pop()[1]
        intervals.append((count, start, finish))
    assumed["fractional units, rounded up"] += is_fractional
    return (DatedNeed(name, *interval) for interval in intervals if interval[0])


def _units(assignment: Assignment, kind: str, assumed: Counter[str]) -> float:
    if kind == "material":
        assumed["material, taken as one lot"] += 1
        return 1
    if assignment.units is None or round(assignment.units, _DIGITS) <= 0:
        assumed["no units, taken as one"] += 1
        return 1
    return assignment.units


def _span(assignment: Assignment, task: _Span, assumed: Counter[str]) -> _Span:
    own = assignment.start or task[0], assignment.finish or task[1]
    start, finish = max(own[0], task[0]), min(own[1], task[1])
    if start >= finish:
        assumed["no time within the task, given the task's dates"] += 1
        return task
    assumed["dates beyond the task's, cut to fit"] += (start, finish) != own
    return start, finish
