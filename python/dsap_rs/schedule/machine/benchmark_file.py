"""The benchmark format: the number of jobs, a line for each, and then the rows of setups."""

import re
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import Entry
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.records import Lists, from_entries
from dsap_rs.formats.text import read_text
from dsap_rs.model.wording import shown
from dsap_rs.schedule.machine.model import Job, Machine

COLUMNS = ("name", "duration", "due_from", "due_by", "earliness_cost", "tardiness_cost")
_DECIMAL = re.compile(r"[-+]?[0-9]{0,18}\.?[0-9]{1,30}([eE][-+]?[0-9]{1,2})?|[0-9]{1,18}\.")


def read_benchmark(path: Path, options: ReadOptions) -> Machine:
    """Line breaks count, so that a short or long row is named and never shifts the others."""
    numbered = enumerate(read_text(path, options, limits.NUMBER_FILE_BYTES).split("\n"), 1)
    lines = [(f"line {number}", line) for number, line in numbered if line.strip()]
    if not lines:
        raise InputError("the file is empty; it should begin with the number of jobs")
    (place, opening), *body = lines
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", opening := opening.strip()):
        raise InputError(f"{place}: this must be the number of jobs alone, not {shown(opening)}")
    limits.MACHINE_JOBS.require(size := int(opening))
    jobs = [_job(place, line.split(), size) for place, line in body[:size]]
    if len(body) < 2 * size:
        raise InputError(
            f"{lines[-1][0]}: the file ends after {len(jobs)} jobs and {len(body) - len(jobs)} "
            f"rows of setups, and should have {size} of each; is it cut short?"
        )
    if surplus := body[2 * size :]:
        raise InputError(
            f"{surplus[0][0]}: this comes after the last of {size} rows of setups; remove it or "
            "correct the number of jobs"
        )
    setups = [Entry({"values": list(map(_number, line.split()))}, at) for at, line in body[size:]]
    lists: Lists = {"jobs": (Job, jobs), "setups": (lambda values: values, setups)}
    return from_entries(Machine, Entry({"name": path.stem}), lists)


def _job(place: str, words: list[str], size: int) -> Entry:
    if len(words) != len(COLUMNS):
        raise InputError(
            f"{place}: each of the {size} jobs has six values ({', '.join(COLUMNS)}), not "
            f"{len(words)}; correct this line or the number of jobs"
        )
    return Entry(dict(zip(COLUMNS, [words[0], *map(_number, words[1:])], strict=True)), place)


def _number(word: str) -> float | str:
    """What is no number is left for the model to report."""
    if word.isdecimal() and len(word) <= 18:
        return int(word)
    if not _DECIMAL.fullmatch(word):
        return word
    return int(value) if (value := float(word)).is_integer() else value
