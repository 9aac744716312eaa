"""Paths, encodings and safe writing, whatever the format."""

import errno
import os
import stat

import pytest

from dsap_rs import InputError, InputWarning, Instance, Plan, read, read_plan, write
from dsap_rs.formats import check_writable

PLAN = Plan({"Révision": "Bay"}, {}, 0)
PLAN_TEXT = '{\r\n"activities": {"Révision": "Bay"}, "resources": {}, "cost": 0}'

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs modes and symbolic links")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_encodings(tmp_path, encoding):
    (tmp_path / "plan.JSON").write_bytes(PLAN_TEXT.encode(encoding))
    assert read_plan(tmp_path / "plan.JSON") == PLAN


def test_code_page_is_not_guessed_silently(tmp_path):
    (tmp_path / "plan.json").write_bytes(PLAN_TEXT.encode("cp1252"))
    with pytest.warns(InputWarning, match="read as cp1252, giving 'Révision'"):
        assert read_plan(tmp_path / "plan.json") == PLAN


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("absent.json", "no such file"),
        ("notes.doc", "unknown extension"),
        ("notes", "no extension"),
    ],
)
def test_unreadable_path(tmp_path, name, expected):
    (tmp_path / "notes.doc").touch()
    (tmp_path / "notes").touch()
    with pytest.raises(InputError, match=expected):
        read(tmp_path / name)


def test_empty_path_is_not_the_current_folder():
    with pytest.raises(InputError, match="the path is empty"):
        check_writable("", Instance)


@pytest.mark.parametrize(
    ("name", "kind", "expected"),
    [
        ("out.doc", Instance, r"unknown extension '\.doc'.* a \.json or \.xlsx file"),
        ("out", Plan, "no extension"),
        (".", Plan, "this is a folder"),
        ("absent/out.json", Plan, "there is no folder"),
        ("absent/out", Instance, "there is no folder"),
        ("out.json", dict, "only an Instance, a Plan or a Schedule"),
    ],
)
def test_unwritable_path(tmp_path, name, kind, expected):
    with pytest.raises(InputError, match=expected):
        check_writable(tmp_path / name, kind)


def test_checking_a_path_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "out.json", Plan)
    check_writable(tmp_path / "out", Instance)
    assert list(tmp_path.iterdir()) == []


def test_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        write(PLAN, path)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "old"


@posix_only
def test_replacing_keeps_the_mode_and_the_link(tmp_path):
    path, link = tmp_path / "plan.json", tmp_path / "latest.json"
    path.touch()
    path.chmod(0o640)
    link.symlink_to(path)
    write(PLAN, link)
    assert link.is_symlink()
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    assert "Révision" in path.read_text(encoding="utf-8")
