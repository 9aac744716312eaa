"""Chooses among the projects in a file."""

from collections import Counter
from collections.abc import Sequence

from dsap_rs.errors import InputError
from dsap_rs.formats.names import folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.planning.export import Export, Project
from dsap_rs.model.wording import counted


def chosen_projects(export: Export, options: ReadOptions) -> list[Project]:
    """Those that `options.project` names, or else the only one that could be meant."""
    sizes = Counter(task.project for task in export.tasks)
    filled = [project for project in export.projects if sizes[project.id]]
    if not filled:
        raise InputError("the file has no tasks; export a project with its activities")

    assigned = {assignment.task for assignment in export.assignments if assignment.asset}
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
