"""Reads a site from any file that has locations."""

from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats import classic_folder, json_instance
from dsap_rs.formats.draft import Draft
from dsap_rs.formats.json_drafts import site_draft
from dsap_rs.formats.options import ReadOptions


def read_site_file(path: Path, options: ReadOptions) -> Draft:
    """A table of locations, a folder or workbook of tables, or an instance."""
    if not path.exists():
        raise InputError("no such file or folder")
    if path.is_dir():
        return site_draft(classic_folder.read(path, options), f"site {path}")
    return site_draft(json_instance.read(path, options), f"site {path}")
