"""Period labels that are dates, recognised and spelt for reading."""

import re
from collections.abc import Sequence
from datetime import datetime, time

_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:00)?)?", re.ASCII)
# Spreadsheets count days wrongly before this, or not at all.
_EARLIEST = datetime(1900, 3, 1)


def as_dates(labels: Sequence[str]) -> list[datetime] | None:
    """The labels as dates, if every one is an ISO date with or without hours and minutes."""
    if not labels or not all(map(_ISO.fullmatch, labels)):
        return None
    try:
        dates = [datetime.fromisoformat(label) for label in labels]
    except ValueError:
        return None
    return dates if min(dates) >= _EARLIEST else None


def have_times(dates: Sequence[datetime]) -> bool:
    """Whether any is not at midnight."""
    return any(date.time() != time() for date in dates)


def spelt(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """The labels in full, as `Mon 5 Apr 2027`, and short for an axis. Other text is kept."""
    dates = as_dates(labels)
    if dates is None:
        return list(labels), list(labels)
    clock = " %H:%M" if have_times(dates) else ""
    return (
        [date.strftime(f"%a {date.day} %b %Y{clock}") for date in dates],
        [date.strftime(f"{date.day} %b{clock}") for date in dates],
    )
