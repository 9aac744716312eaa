"""The files that are made from the journal."""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from dsap_rs.benchmarking import tables
from dsap_rs.benchmarking.figures import Findings, Row
from dsap_rs.benchmarking.journal import writing
from dsap_rs.errors import InputError
from dsap_rs.formats import atomic

_RUNS, _SUMMARY = "runs.csv", "summary.csv"


def refuse_overwriting(reference: Path, folder: Path) -> None:
    """Raise InputError if the results would replace the reference, which a summary can serve as."""
    for target in (folder / _RUNS, folder / _SUMMARY):
        with suppress(OSError):
            if target.samefile(reference):
                raise InputError(f"{reference}: the results would replace it; give a copy of it")


def write_tables(findings: Findings, folder: Path) -> None:
    """Write the CSV files and the Markdown tables."""
    with writing(folder):
        atomic.write_bytes(
            {
                folder / _RUNS: _csv(findings.by_run),
                folder / _SUMMARY: _csv(findings.by_instance),
                folder / "tables.md": tables.markdown(findings).encode(errors="backslashreplace"),
            }
        )


def write_plots(findings: Findings, folder: Path) -> None:
    """Draw and write the plots, which takes a second or more."""
    from dsap_rs.benchmarking import plots  # Slow to import.

    with writing(folder):
        atomic.write_bytes({folder / name: data for name, data in plots.render(findings).items()})


def _csv(rows: Sequence[Row]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([list(rows[0]), *(map(_field, row.values()) for row in rows)])
    # Excel needs the byte-order mark for other letters, but it trips some statistics programs.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _field(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.15g}"
    is_formula = isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@")
    return f"'{value}" if is_formula else value
