"""Replaces the dates in a draft by period numbers."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from dsap_rs.formats.dated import (
    DatedNeed,
    Moment,
    Timeline,
    beginning,
    finish,
    from_day_count,
    spelt,
)
from dsap_rs.formats.draft import UNREAD, Draft, Entry, names_of
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model.wording import listed

_Span = tuple[Moment, Moment]


def number_periods(draft: Draft, options: ReadOptions) -> None:
    """Afterwards every start, end and range is in periods, or is `UNREAD`."""
    times = [entry.fields.get(name) for entry in draft.activities for name in ("start", "end")]
    dates = sum(isinstance(when, date) for when in times)
    numbers = sum(isinstance(when, int) for when in times)
    if dates and dates >= numbers:
        _Dating(draft, options).run()
    else:
        _refuse_dates(draft, is_known=numbers > 0)


def _needs(activity: Entry) -> list[DatedNeed]:
    needs = activity.fields.get("resources", [])
    return [] if needs is UNREAD else needs


def _ranges(entry: Entry, name: str) -> list[Any]:
    """The ranges in `closed`, or the one in `on_site`."""
    value = entry.fields.get(name, UNREAD)
    return [] if value is UNREAD else [value] if name == "on_site" else list(value)


def _refuse_dates(draft: Draft, *, is_known: bool) -> None:
    def check(entry: Entry, name: str, values: list[Any]) -> None:
        if found := [when for when in values if isinstance(when, date)]:
            entry.fields[name] = UNREAD
            if is_known:
                draft.report(
                    entry,
                    name,
                    f"{spelt(found[0])} is a date, but the schedule counts periods; use one or the "
                    "other throughout (a spreadsheet turns 5-6 into a date; type 5 to 6)",
                )

    for entry in draft.activities:
        check(entry, "start", [entry.fields.get("start")])
        check(entry, "end", [entry.fields.get("end")])
        check(entry, "resources", [when for n in _needs(entry) for when in (n.start, n.end)])
    for name, entries in (("closed", draft.locations), ("on_site", draft.resources)):
        for entry in entries:
            check(entry, name, [when for span in _ranges(entry, name) for when in span])


class _Dating:
    def __init__(self, draft: Draft, options: ReadOptions) -> None:
        self.draft = draft
        self.note = options.note

    def run(self) -> None:
        draft = self.draft
        for name in ("periods", "period_labels"):
            if draft.settings.fields.pop(name, None) is not None:
                draft.report(draft.settings, name, f"the dates decide {name}; remove it")
        sound = [entry for entry in draft.activities if self._is_sound(entry)]
        if not sound:
            _refuse_dates(draft, is_known=False)
            return
        self._restore_dates(draft.locations, "closed")
        self._restore_dates(draft.resources, "on_site")
        self._check_presence(sound)
        timeline = Timeline(span for entry in sound for span in self._spans(entry))
        for entry in sound:
            self._number_activity(entry, timeline)
        self._number_closures(timeline)
        self._number_presence(timeline)
        draft.settings.fields["period_labels"] = labels = timeline.labels
        draft.settings.fields["periods"] = len(labels)

    def _is_sound(self, entry: Entry) -> bool:
        fields = entry.fields
        start, end = fields.get("start"), fields.get("end")
        for name in ("start", "end"):
            if isinstance(fields.get(name), int | float):
                self.draft.report(entry, name, _number_among_dates(fields[name]))
        if isinstance(start, date) and isinstance(end, date):
            if problem := _order_problem(start, end):
                self.draft.report(entry, "end", problem)
            else:
                fields["resources"] = [n for n in _needs(entry) if self._fits(entry, n)]
                return True
        fields.update({name: UNREAD for name in ("start", "end") if name in fields})
        fields["resources"] = [DatedNeed(need.name, need.count) for need in _needs(entry)]
        return False

    def _fits(self, entry: Entry, need: DatedNeed) -> bool:
        start, end = _span_of(entry, need)
        if numbers := [when for when in (start, end) if not isinstance(when, date)]:
            problem: str | None = _number_among_dates(numbers[0])
        elif _is_within((start, end), (entry.fields["start"], entry.fields["end"])):
            problem = _order_problem(start, end)
        else:
            problem = f"{_spelt(start, end)} lies outside the activity; keep the need within it"
        if problem:
            self.draft.report(entry, "resources", f"{need.name!r}: {problem}")
        return not problem

    def _restore_dates(self, entries: list[Entry], name: str) -> None:
        """Taken as periods, day counts would lie beyond the schedule and close nothing."""
        for entry in entries:
            spans = _ranges(entry, name)
            for index, span in enumerate(spans):
                first, last = map(from_day_count, span)
                if first and last:
                    self.note(f"{entry.where(name)}: took {span[0]} as the date {spelt(first)}")
                    spans[index] = first, last
                    entry.fields[name] = spans[0] if name == "on_site" else spans

    def _check_presence(self, activities: list[Entry]) -> None:
        """By date, since whole periods would hide an arrival that is a day late."""
        presence = {
            entry.fields.get("name"): span
            for entry in self.draft.resources
            for span in self._sound_ranges(entry, "on_site")
            if isinstance(span[0], date)
        }
        for entry in activities:
            for need in list(entry.fields["resources"]):
                span, present = _span_of(entry, need), presence.get(need.name)
                if present and not _is_within(span, present):
                    entry.fields["resources"].remove(need)
                    self.draft.report(
                        entry,
                        "resources",
                        f"{need.name!r} is needed {_spelt(*span)} but on site only "
                        f"{_spelt(*present)}; widen its on_site or move the need",
                    )

    def _spans(self, entry: Entry) -> Iterator[_Span]:
        yield entry.fields["start"], entry.fields["end"]
        yield from (_span_of(entry, need) for need in _needs(entry))

    def _number_activity(self, entry: Entry, timeline: Timeline) -> None:
        fields = entry.fields
        first, last = timeline.periods(fields["start"], fields["end"])
        needs = []
        for need in _needs(entry):
            start, end = (min(p, last) for p in timeline.periods(*_span_of(entry, need)))
            needs.append(
                replace(
                    need, start=start if start > first else None, end=end if end < last else None
                )
            )
        fields.update(start=first, end=last, resources=needs)

    def _sound_ranges(self, entry: Entry, name: str) -> list[Any]:
        for start, end in _ranges(entry, name):
            if isinstance(start, date) and (problem := _order_problem(start, end)):
                self.draft.report(entry, name, problem)
                entry.fields[name] = UNREAD
        return _ranges(entry, name)

    def _number_closures(self, timeline: Timeline) -> None:
        self._note_numbers(self.draft.locations, "closed")
        for entry in self.draft.locations:
            if ranges := self._sound_ranges(entry, "closed"):
                spans = (timeline.touched(*r) if isinstance(r[0], date) else r for r in ranges)
                entry.fields["closed"] = [span for span in spans if span]

    def _number_presence(self, timeline: Timeline) -> None:
        self._note_numbers(self.draft.resources, "on_site")
        absent = []
        for entry in self.draft.resources:
            for start, end in _ranges(entry, "on_site"):
                if isinstance(start, date):
                    entry.fields["on_site"] = span = timeline.touched(start, end)
                    if span is None:
                        absent.append(entry)
        if absent:
            self.draft.resources = [entry for entry in self.draft.resources if entry not in absent]
            self.note(f"left out {listed(names_of(absent))}: never on site during the schedule")

    def _note_numbers(self, entries: list[Entry], name: str) -> None:
        owners = [
            str(entry.fields.get("name"))
            for entry in entries
            if any(isinstance(start, int) for start, _ in _ranges(entry, name))
        ]
        if owners:
            self.note(
                f"{name} of {listed(owners)} is in period numbers, which here count the "
                "schedule's distinct starts; give dates to fix it in the calendar"
            )


def _span_of(activity: Entry, need: DatedNeed) -> tuple[Any, Any]:
    return (
        activity.fields["start"] if need.start is None else need.start,
        activity.fields["end"] if need.end is None else need.end,
    )


def _is_within(inner: _Span, outer: _Span) -> bool:
    """A date alone is within a span that has any part of that day."""
    # The slack lets the midnight that ends a day belong to it.
    overrun = beginning(inner[1]) - finish(outer[1])
    return finish(inner[0]) >= beginning(outer[0]) and overrun <= timedelta.resolution


def _order_problem(start: Moment, end: Moment) -> str | None:
    if finish(end) >= beginning(start):
        return None
    return f"end {spelt(end)} is before start {spelt(start)}; correct one of them"


def _number_among_dates(number: object) -> str:
    return f"{number} is a number, but the schedule has dates; use one or the other throughout"


def _spelt(start: Moment, end: Moment) -> str:
    return f"from {spelt(start)} to {spelt(end)}"
