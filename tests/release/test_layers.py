"""Imports run one way between the package's parts, as docs/architecture.md says."""

import ast
import re
from pathlib import Path

import dsap_rs
from docs.pages import ROOT

PACKAGE = Path(dsap_rs.__file__).parent
# A part may import those in the rows above its own.
LAYERS = [
    {"errors", "_native"},
    {"limits"},
    {"model"},
    {"formats", "search", "milp", "generator"},
    {"solve"},
    {"report", "workers"},
    {"schedule", "benchmarking"},
    {"cli"},
    {"__init__", "__main__"},
]
LEVELS = {part: level for level, parts in enumerate(LAYERS) for part in parts}
KINDS = ("project", "machine", "shop")


def imports():
    """The importing module, and the whole name of each thing of the package's that it takes."""
    homes = {name: module for module, names in dsap_rs._EXPORTS.items() for name in names}
    for path in sorted(PACKAGE.rglob("*.py")):
        module = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            elif isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.Attribute):
                names = [ast.unparse(node)] if getattr(node.value, "id", "") == "dsap_rs" else []
            else:
                continue
            for package, _, name in (name.partition(".") for name in names):
                if package == "dsap_rs" and name not in ("", "__version__"):
                    yield module, f"{homes[name]}.{name}" if name in homes else name


IMPORTS = list(imports())


def part(name):
    return name.partition(".")[0]


def test_only_a_result_reaches_upward_and_only_for_its_report():
    upward = {
        (module, part(name))
        for module, name in IMPORTS
        if part(module) != part(name) and LEVELS[part(name)] >= LEVELS[part(module)]
    }
    assert upward == {("solve.result", "report")}


def test_no_solver_imports_another():
    def solver(name):
        folders = ("solve", *(f"schedule.{kind}" for kind in KINDS))
        return next((folder for folder in folders if name.startswith(f"{folder}.")), part(name))

    crossings = {(solver(module), solver(name)) for module, name in IMPORTS}
    kinds = {f"schedule.{kind}" for kind in KINDS}
    assert {(kind, "search") for kind in kinds} <= crossings
    assert {
        (a, b) for a, b in crossings if a != b and a in kinds and b in {*kinds, "solve"}
    } == set()
    assert ("schedule", "solve") not in crossings


def test_no_private_name_is_imported():
    private = [(m, name) for m, name in IMPORTS if "._" in name or name[0] == "_"]
    assert [(m, name) for m, name in private if part(name) != "_native"] == []


def test_every_path_on_the_architecture_page_exists():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    paths = re.findall(r"`([\w/]+(?:/|\.pyi?|\.rs|\.txt))`", page)
    folders = (ROOT, PACKAGE, PACKAGE / "solve", PACKAGE / "schedule")
    assert len(paths) > 30
    assert [path for path in paths if not any((at / path).exists() for at in folders)] == []
