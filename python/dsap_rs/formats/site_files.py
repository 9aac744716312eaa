"""Reads a site from any file that has locations."""

from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats import classic_folder, json_instance
from dsap_rs.formats.draft import Draft
from dsap_rs.formats.json_drafts import site_draft
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables.folder import holds_tables


def read_site_file(path: Path, options: ReadOptions) -> Draft:
    """A table of locations, a folder or workbook of tables, or an instance."""
    if not path.exists():
        raise InputError("no such file or folder")
    if holds_tables(path):
        from dsap_rs.formats.tables.reader import read_site_tables

        return read_site_tables(path, options)
    if path.is_dir():
        return site_draft(classic_folder.read(path, options), f"site {path}")
    if path.suffix.lower() != ".json":
        raise InputError("a site is read from a .csv, .xlsx or .json file, or from a folder")
    return site_draft(json_instance.read(path, options), f"site {path}")
