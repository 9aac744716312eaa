"""Picks the reader for a problem's file, and names the file in every complaint."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from dsap_rs.formats.options import AnyPath, ReadOptions, choice
from dsap_rs.formats.paths import noting, pick_reader, reporting

Built = TypeVar("Built")


def read_problem(
    path: AnyPath,
    noun: str,
    readers: Mapping[str, Callable[[Path, ReadOptions], Built]],
    decimal_mark: str | None,
    encoding: str | None,
    on_note: Callable[[str], None] | None,
    bare: Callable[[Path, ReadOptions], Built] | None = None,
) -> Built:
    """`noun` reads as `a project`. `readers` are by extension, and a folder's is under "".

    `bare` reads a file whose name has no extension.
    """
    with noting(on_note, depth=2) as note:
        options = ReadOptions(decimal_mark=choice(decimal_mark), encoding=encoding, note=note)
        with reporting(path, "read") as source:
            if bare and source.is_file() and not source.suffix:
                return bare(source, options)
            return pick_reader(source, readers, noun)(source, options)
