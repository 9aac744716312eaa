"""Recognises dates that an export has turned into numbers or given a time of midnight."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from dsap_rs.formats.dated import from_day_count
from dsap_rs.formats.draft import UNREAD, Draft
from dsap_rs.formats.options import ReadOptions


def restore_dates(draft: Draft, options: ReadOptions, *, is_workbook: bool) -> None:
    """Change a draft's starts, ends and ranges if all its activities show the same disguise."""
    spans = [(entry.fields.get("start"), entry.fields.get("end")) for entry in draft.activities]
    spans = [span for span in spans if None not in span and UNREAD not in span]
    times = [when for span in spans for when in span]
    if not times or {"periods", "period_labels"} & draft.settings.fields.keys():
        return
    for convert, spelling in ((from_day_count, "a spreadsheet's"), (_from_digits, "yyyymmdd")):
        if all(map(convert, times)):
            _convert(draft, convert)
            options.note(
                f"took numbers such as {times[0]} as {spelling} dates; if they are period "
                "numbers, give periods in a settings table"
            )
    if all(map(_from_midnight, times)):
        # A workbook stores every date as its midnight, and no job is meant to take no time.
        if is_workbook or any(start == end for start, end in spans):
            _convert(draft, _from_midnight)
            options.note("every time is 00:00, so each activity lasts through its end date")
        elif {start for start, _ in spans} & {end for _, end in spans}:
            options.note(
                "every time is 00:00, so each activity is over as its end date begins; "
                "leave out the times to include that day"
            )


def _from_digits(when: object) -> date | None:
    if not isinstance(when, int) or not 1900_00_00 < when < 2200_00_00:
        return None
    try:
        return date.fromisoformat(str(when))
    except ValueError:
        return None


def _from_midnight(when: object) -> date | None:
    return when.date() if isinstance(when, datetime) and when.time() == time.min else None


def _convert(draft: Draft, convert: Callable[[object], date | None]) -> None:
    def each(value: Any) -> Any:
        if isinstance(value, tuple):
            ends = tuple(convert(end) or end for end in value)
            return ends if isinstance(ends[0], date) == isinstance(ends[1], date) else value
        return list(map(each, value)) if isinstance(value, list) else convert(value) or value

    for entry in (*draft.locations, *draft.resources, *draft.activities):
        fields = entry.fields
        for name in fields.keys() & {"start", "end", "closed", "on_site"}:
            fields[name] = each(fields[name])
        if isinstance(needs := fields.get("resources"), list):
            fields["resources"] = [replace(n, start=each(n.start), end=each(n.end)) for n in needs]
