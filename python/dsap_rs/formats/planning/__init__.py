"""Schedules from planning tools: Primavera P6 (.xer) and MS Project (.xml).

`xer` and `ms_project` parse a file into an `Export`. `selection` picks the work that takes up
space from it, and joins that with the site.
"""

import re
from pathlib import Path

from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.planning import ms_project, xer
from dsap_rs.formats.planning.selection import instance_of
from dsap_rs.formats.planning.xer_tables import without_other_tables
from dsap_rs.formats.text import decode, read_bytes
from dsap_rs.model import Instance

# Unicode shows itself, and a file that an editor saved in a code page still claims to be UTF-8.
_DECLARED_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.I)


def read_xer(path: Path, options: ReadOptions) -> Instance:
    """A P6 project on `options.site`."""
    data = without_other_tables(read_bytes(path), xer.REQUIRED_COLUMNS)
    return instance_of(xer.parse(decode(data, path.name, options)), path.stem, options)


def read_ms_project(path: Path, options: ReadOptions) -> Instance:
    """An MS Project plan on `options.site`."""
    data = read_bytes(path)
    declared = _DECLARED_CODE_PAGE.match(data)
    text = decode(data, path.name, options, declared[1].decode() if declared else None)
    return instance_of(ms_project.parse(text), path.stem, options)
