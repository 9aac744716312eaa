"""Picks a report's format for a path, and writes it whole or not at all."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from dsap_rs.formats import atomic
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import check_output, reporting
from dsap_rs.report.content import Content

# Each module's `render(content)` gives the bytes of the files that `targets` names, in order.
_MODULES = {".html": "plan_page", ".xlsx": "workbook", ".csv": "csv_files"}
PLAN_EXTENSION = ".json"


def is_plan(path: AnyPath) -> bool:
    """Whether a result is written there as its plan, and not as a report."""
    return Path(path).suffix.lower() == PLAN_EXTENSION


def targets(path: Path) -> list[Path]:
    """The files that writing to `path` makes. A CSV file holds one table, so there are three."""
    if path.suffix.lower() != ".csv":
        return [path]
    return [path, *(path.with_stem(f"{path.stem}.{table}") for table in ("workspaces", "depots"))]


def check_writable(path: AnyPath, others: Sequence[str] = ()) -> None:
    """Raise now, before a long search, the InputError that writing to this path would.

    Args:
        others: Extensions that the caller writes itself, to offer along with a report's.
    """
    with reporting(path, "written") as first:
        for target in targets(first):
            check_output(target, [*others, *_MODULES])


def write(content: Content, path: Path) -> None:
    """Write to a path that has passed `check_writable`."""
    with reporting(path, "written"):
        render = import_module(f"dsap_rs.report.{_MODULES[path.suffix.lower()]}").render
        atomic.write_bytes(dict(zip(targets(path), render(content), strict=True)))
