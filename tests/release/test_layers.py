"""What the linters do not hold of the structure that docs/architecture.md describes."""

import ast
import re
from pathlib import Path

import pytest

import dsap_rs
from docs.pages import ROOT

PACKAGE = Path(dsap_rs.__file__).parent


def test_no_private_name_is_imported():
    imported = [
        f"{node.module}.{alias.name}"
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module != "__future__"
        for alias in node.names
    ]
    assert {name for name in imported if "._" in name.replace("._native", "")} == set()


@pytest.mark.parametrize("name", ["architecture.md", "adding-a-rule.md"])
def test_every_path_on_a_page_for_developers_exists(name):
    page = (ROOT / "docs" / name).read_text(encoding="utf-8")
    paths = re.findall(r"`([\w/]+(?:/|\.pyi?|\.rs|\.txt))`", page)
    folders = (ROOT, PACKAGE, PACKAGE / "solve", PACKAGE / "schedule", ROOT / "rust/space/src")
    assert len(paths) > 15
    assert [path for path in paths if not any((at / path).exists() for at in folders)] == []
