"""Picks from an export the work that takes up space, and puts it on the site."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from dsap_rs.errors import InputError
from dsap_rs.formats.dated import DatedActivity, DatedNeed, spelt
from dsap_rs.formats.options import RESOURCE_KINDS, ReadOptions
from dsap_rs.formats.planning.export import Assignment, Export, Project, Task
from dsap_rs.formats.planning.naming import distinct_names
from dsap_rs.formats.planning.needs import needs_of
from dsap_rs.formats.planning.projects import chosen_projects
from dsap_rs.formats.planning.wording import tally
from dsap_rs.formats.planning.workspaces import allowed_workspaces
from dsap_rs.formats.site import join, read_site
from dsap_rs.model import Instance
from dsap_rs.model.wording import counted, listed

_DEFAULT_KINDS = ("equipment",)


def instance_of(export: Export, file_name: str, options: ReadOptions) -> Instance:
    """Notes say what was read, left out and assumed. InputError has every problem found."""
    options.note(
        f"read {counted(len(export.tasks), 'task')}, {counted(len(export.assets), 'resource')} "
        f"and {counted(len(export.assignments), 'assignment')}"
        + (f" in {len(export.projects)} projects" if len(export.projects) > 1 else "")
    )
    problems: list[str] = []
    site = selection = None
    with _collecting(problems):
        site = read_site(options)
    with _collecting(problems):
        selection = _Selection(export, chosen_projects(export, options), options)
    if selection is None:
        raise InputError(*problems, *(site.problems if site else ()))
    if site and options.workspace_field:
        with _collecting(problems):
            selection.restrict(options.workspace_field, site.location_names("workspace"))
    activities = selection.activities(problems)
    if problems or site is None:
        raise InputError(*problems, *(site.problems if site else ()))
    for note in selection.notes():
        options.note(note)
    resources = sorted({need.name for activity in activities for need in activity.resources})
    name = ", ".join(project.code for project in selection.projects) or file_name
    return join(site, activities, resources, name=name, options=options)


@contextmanager
def _collecting(problems: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems.extend(error.problems)


class _Selection:
    def __init__(self, export: Export, projects: Sequence[Project], options: ReadOptions) -> None:
        self.export = export
        self.projects = projects
        self.kinds = options.resources or _DEFAULT_KINDS
        ids = {project.id for project in projects}
        self.tasks = [task for task in export.tasks if task.project in ids]
        self.work = {task.id: task for task in self.tasks if task.not_work is None}
        # Names are settled before any filter, so that --resources does not change them.
        self.task_names = distinct_names(self.work.values())
        self.asset_names = distinct_names(export.assets.values())
        self.workspaces: dict[str, tuple[str, ...]] = {}
        self.field_name = ""
        self.assumed = Counter[str]()
        self.passed_over: defaultdict[str, list[str]] = defaultdict(list)
        self.uses: dict[str, dict[str, list[Assignment]]] = defaultdict(dict)
        self.other_kinds = Counter[str]()
        for assignment in export.assignments:
            if assignment.task in self.work:
                self._sort(assignment)

    def _sort(self, assignment: Assignment) -> None:
        kind = self.export.assets[assignment.asset].kind if assignment.asset else "role"
        if assignment.asset and kind in self.kinds:
            self.uses[assignment.task].setdefault(assignment.asset, []).append(assignment)
        else:
            self.other_kinds[kind] += 1

    def restrict(self, field_name: str, workspaces: Sequence[str]) -> None:
        """Hold tasks to the workspaces that a field names."""
        tasks = list(self.work.values())
        self.workspaces = allowed_workspaces(self.export.fields, field_name, tasks, workspaces)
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
                f"no task that uses {_either(self.kinds)} has a start and a later finish; "
                "schedule the project and export it again"
            )
        return sorted(found, key=lambda activity: (activity.start, activity.name))

    def _activity(self, task: Task, problems: list[str]) -> DatedActivity | None:
        name, start, finish = self.task_names[task.id], task.start, task.finish
        place = f"{task.place} ({name!r})"
        if start is None or finish is None or start == finish:
            self.passed_over["duration" if start and finish else "dates"].append(name)
            return None
        if finish < start:
            problems.append(
                f"{place}: it finishes on {spelt(finish)}, before it starts on {spelt(start)}; "
                "correct its dates or schedule the project again"
            )
            return None
        needs: list[DatedNeed] = []
        for key, assignments in self.uses.get(task.id, {}).items():
            resource, kind = self.asset_names[key], self.export.assets[key].kind
            needs += needs_of(resource, kind, assignments, (start, finish), self.assumed)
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
            f"{_either(self.kinds)}{f' ({rule})' if rule else ''}; {remedy}"
        )

    def notes(self) -> Iterator[str]:
        """What `activities` left out and assumed."""
        if len(self.export.projects) > 1:
            codes = listed([project.code for project in self.projects])
            yield f"took {codes}, with {counted(len(self.tasks), 'task')}"
        yield from self._omissions()
        kinds = {asset.kind for asset in self.export.assets.values()}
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
        parts = [tally(Counter(task.not_work.value for task in not_work if task.not_work))]
        if unused := len(self.work.keys() - self.uses.keys() - self.workspaces.keys()):
            parts.append(f"{counted(unused, 'task')} without {_either(self.kinds)}")
        if any(parts):
            yield f"left out {', '.join(filter(None, parts))}"
        for lack, names in sorted(self.passed_over.items()):
            yield f"left out {counted(len(names), 'task')} without {lack}: {listed(names)}"
        if self.other_kinds:
            others = tally({f"{kind} assignment": n for kind, n in self.other_kinds.items()})
            is_optional = any(kind in RESOURCE_KINDS for kind in self.other_kinds)
            yield f"left out {others}{'; --resources chooses the kinds' if is_optional else ''}"
        # A crane hired for the whole job is often booked this way, and would go unnoticed.
        omitted = {task.id: task.name for task in not_work}
        holders = [
            omitted[each.task]
            for each in self.export.assignments
            if each.task in omitted and each.asset
            if self.export.assets[each.asset].kind in self.kinds
        ]
        if holders:
            yield (
                f"left out {counted(len(holders), 'assignment')} to tasks that are not work: "
                f"{listed(list(dict.fromkeys(holders)))}"
            )

    def _renamings(self) -> Iterator[str]:
        tasks = self.uses.keys() | self.workspaces.keys()
        assets = {key for uses in self.uses.values() for key in uses}
        renamed = sorted(
            [self.task_names[key] for key in tasks if self.task_names[key] != self.work[key].name]
            + [n for key in assets if (n := self.asset_names[key]) != self.export.assets[key].name]
        )
        if renamed:
            yield f"made {counted(len(renamed), 'repeated name')} distinct, such as {renamed[0]!r}"


def _either(kinds: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(kinds[:-1]), kinds[-1]]))
