"""Turns the dates and times in a draft into periods.

A period begins at each distinct start and lasts until the next one. So back-to-back jobs do not
clash, and a night between two jobs does not send a crane to storage.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any

from dsap_rs.formats.draft import UNREAD, DatedNeed, Draft, Entry, Moment, names_of
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model.wording import listed

_Span = tuple[Moment, Moment]

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
# The years 2000 to 2099 as a spreadsheet counts days.
FIRST_DAY, _LAST_DAY = 36526, 73050
_IN_NUMBERS = (
    "is in period numbers, which here count the schedule's distinct starts; "
    "give dates to fix it in the calendar"
)
# The fields that count per period, by their list.
_RATES = {"locations": "rent", "zones": "max_moves"}


def beginning(moment: Moment) -> datetime:
    """The instant at which something that starts at `moment` starts."""
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time.min)


def finish(moment: Moment) -> datetime:
    """The instant at which something that ends at `moment` is over."""
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time.max)


def from_day_count(when: object) -> Moment | None:
    """The moment behind a number such as 46448, which is a date cell that lost its format."""
    if not isinstance(when, int | float) or not FIRST_DAY <= when <= _LAST_DAY:
        return None
    moment = _SPREADSHEET_EPOCH + timedelta(minutes=round(when * 24 * 60))
    return moment.date() if isinstance(when, int) else moment


def spelt(moment: Moment) -> str:
    """`2027-03-01` or `2027-03-01 08:00`."""
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.isoformat(" ", "auto" if moment.second or moment.microsecond else "minutes")


class Timeline:
    """The periods of a schedule, from the (start, end) of all that happens in it.

    Each of the `cuts` that falls within the schedule begins a period too.
    """

    def __init__(self, spans: Iterable[_Span], cuts: Iterable[Moment] = ()) -> None:
        instants = [(beginning(start), finish(end)) for start, end in spans]
        starts = {start for start, _ in instants}
        first, self._finish = min(starts), max(map(max, instants))
        self._starts = sorted(
            starts | {at for at in map(beginning, cuts) if first < at < self._finish}
        )

    @property
    def lengths(self) -> list[timedelta]:
        """How long each period lasts, to the second."""
        gaps = (end - start for start, end in pairwise([*self._starts, self._finish]))
        return [timedelta(seconds=round(gap.total_seconds())) for gap in gaps]

    @property
    def labels(self) -> list[str]:
        """When each period begins: the date alone if all begin at midnight."""
        if all(start.time() == time.min for start in self._starts):
            return [spelt(start.date()) for start in self._starts]
        return list(map(spelt, self._starts))

    def periods(self, start: Moment, end: Moment) -> tuple[int, int]:
        """From the period in which `start` lies to the last that begins before `end`.

        Work that takes no time still has the period in which it starts.
        """
        first = max(1, bisect_right(self._starts, beginning(start)))
        return first, max(first, bisect_left(self._starts, finish(end)))

    def touched(self, start: Moment, end: Moment) -> tuple[int, int] | None:
        """Every period that shares any time with a range; None if it misses the schedule.

        For a closure or a time on site this errs on the safe side: no plan uses a place while
        it is closed, and nothing is on site without a place.
        """
        is_after = beginning(start) >= self._finish and beginning(start) > self._starts[-1]
        if is_after or finish(end) <= self._starts[0]:
            return None
        return self.periods(start, end)


def number_periods(draft: Draft, options: ReadOptions) -> None:
    """Afterwards every start, end and range is in periods, or is `UNREAD`."""
    times = [entry.fields.get(name) for entry in draft.activities for name in ("start", "end")]
    dates = sum(isinstance(when, date) for when in times)
    numbers = sum(isinstance(when, int) for when in times)
    if dates and dates >= numbers:
        _Dating(draft, options).run()
    else:
        _refuse_dates(draft, is_known=numbers > 0)


def _ranges(entry: Entry, name: str) -> list[Any]:
    """The ranges in `closed`, or the one in `on_site`."""
    value = entry.items(name)
    return [value] if value and name == "on_site" else list(value)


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

    for entry in (*draft.activities, *draft.pins):
        check(entry, "start", [entry.fields.get("start")])
        check(entry, "end", [entry.fields.get("end")])
    for entry in draft.activities:
        check(
            entry,
            "resources",
            [when for n in entry.items("resources") for when in (n.start, n.end)],
        )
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
        pins = self._dated_pins()
        # Otherwise a pin would reach back to the start before it, when its unit may be at work.
        cuts = (pin.fields["start"] for pin in pins)
        timeline = Timeline((span for entry in sound for span in self._spans(entry)), cuts)
        for entry in sound:
            self._number_activity(entry, timeline)
        self._number_closures(timeline)
        self._number_presence(timeline)
        self._number_pins(pins, timeline)
        self._note_rates(timeline)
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
                fields["resources"] = [n for n in entry.items("resources") if self._fits(entry, n)]
                return True
        fields.update({name: UNREAD for name in ("start", "end") if name in fields})
        fields["resources"] = [
            DatedNeed(need.name, need.count) for need in entry.items("resources")
        ]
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
                if dated := self._as_dates(span, entry.where(name)):
                    spans[index] = dated
                    entry.fields[name] = spans[0] if name == "on_site" else spans

    def _as_dates(self, span: tuple[Any, Any], place: str) -> tuple[Any, ...] | None:
        """A range of day counts as dates. A word such as `last use` stays."""
        dates = {end: from_day_count(end) for end in span if not isinstance(end, str)}
        if not dates or None in dates.values():
            return None
        number, moment = next(iter(dates.items()))
        self.note(f"{place}: took {number} as the date {_spelt_end(moment)}")
        return tuple(dates.get(end, end) for end in span)

    def _check_presence(self, activities: list[Entry]) -> None:
        """By date, since whole periods would hide an arrival that is a day late."""
        presence = {
            entry.fields.get("name"): span
            for entry in self.draft.resources
            for span in self._sound_ranges(entry, "on_site")
            if _is_dated(span)
        }
        for entry in activities:
            for need in list(entry.fields["resources"]):
                span, present = _span_of(entry, need), presence.get(need.name)
                if present and not _is_within(span, _widest(present)):
                    entry.fields["resources"].remove(need)
                    self.draft.report(
                        entry,
                        "resources",
                        f"{need.name!r} is needed {_spelt(*span)} but on site only "
                        f"{_spelt(*present)}; widen its on_site or move the need",
                    )

    def _spans(self, entry: Entry) -> Iterator[_Span]:
        yield entry.fields["start"], entry.fields["end"]
        yield from (_span_of(entry, need) for need in entry.items("resources"))

    def _number_activity(self, entry: Entry, timeline: Timeline) -> None:
        fields = entry.fields
        first, last = timeline.periods(fields["start"], fields["end"])
        needs = []
        for need in entry.items("resources"):
            start, end = (min(p, last) for p in timeline.periods(*_span_of(entry, need)))
            needs.append(
                replace(
                    need, start=start if start > first else None, end=end if end < last else None
                )
            )
        fields.update(start=first, end=last, resources=needs)

    def _sound_ranges(self, entry: Entry, name: str) -> list[Any]:
        for start, end in _ranges(entry, name):
            if _is_dated((start, end)) and (problem := _order_problem(*_widest((start, end)))):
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
            for span in filter(_is_dated, _ranges(entry, "on_site")):
                if periods := timeline.touched(*_widest(span)):
                    ends = zip(span, periods, strict=True)
                    entry.fields["on_site"] = [at if isinstance(at, str) else n for at, n in ends]
                else:
                    absent.append(entry)
        if absent:
            self.draft.resources = [entry for entry in self.draft.resources if entry not in absent]
            self.note(f"left out {listed(names_of(absent))}: never on site during the schedule")

    def _dated_pins(self) -> list[Entry]:
        """Those with two dates in order. The others are in period numbers, or are reported."""
        dated, numbered = [], []
        for pin in self.draft.pins:
            span = pin.fields.get("start"), pin.fields.get("end")
            start, end = self._as_dates(span, pin.where("start")) or span
            if isinstance(start, date) and isinstance(end, date):
                pin.fields.update(start=start, end=end)
                if problem := _order_problem(start, end):
                    self.draft.report(pin, "end", problem)
                else:
                    dated.append(pin)
                    continue
            elif not _is_dated(span):
                numbered += [str(pin.fields.get("unit"))] * isinstance(start, int)
                continue
            for name in ("start", "end"):
                if isinstance(pin.fields.get(name), int | float):
                    self.draft.report(pin, name, _number_among_dates(pin.fields[name]))
                if name in pin.fields:
                    pin.fields[name] = UNREAD
        if numbered:
            self.note(f"the pin of {listed(numbered)} {_IN_NUMBERS}")
        return dated

    def _number_pins(self, pins: list[Entry], timeline: Timeline) -> None:
        outside = set()
        for pin in pins:
            if periods := timeline.touched(pin.fields["start"], pin.fields["end"]):
                pin.fields["start"], pin.fields["end"] = periods
            else:
                self.note(f"{pin.place}: left out the pin, which lies outside the schedule")
                outside.add(id(pin))
        self.draft.pins[:] = [pin for pin in self.draft.pins if id(pin) not in outside]

    def _note_rates(self, timeline: Timeline) -> None:
        """Beside dates, anyone would take a rate to be per day."""
        lengths = set(timeline.lengths)
        if lengths == {timedelta(days=1)}:
            return
        extent = " to ".join(dict.fromkeys(map(_spelt_length, (min(lengths), max(lengths)))))
        for title, name in _RATES.items():
            entries = self.draft.lists.get(title, [])
            # A rent of 0 is the same for any period, and so is a ban on moves.
            if owners := names_of([entry for entry in entries if entry.items(name)]):
                self.note(
                    f"{name} of {listed(owners)} counts by periods, not by days or shifts, and "
                    f"here a period runs from one start to the next ({extent}); give the figure "
                    "for such a period, or number the days or shifts in place of dates"
                )

    def _note_numbers(self, entries: list[Entry], name: str) -> None:
        owners = [
            str(entry.fields.get("name"))
            for entry in entries
            if any(isinstance(end, int) for span in _ranges(entry, name) for end in span)
        ]
        if owners:
            self.note(f"{name} of {listed(owners)} {_IN_NUMBERS}")


def _is_dated(span: tuple[Any, Any]) -> bool:
    return any(isinstance(end, date) for end in span)


def _widest(span: tuple[Any, Any]) -> _Span:
    """`first use` and `last use` set no bound of their own."""
    start, end = span
    return date.min if isinstance(start, str) else start, date.max if isinstance(end, str) else end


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
    return f"from {_spelt_end(start)} to {_spelt_end(end)}"


def _spelt_end(end: object) -> str:
    return spelt(end) if isinstance(end, date) else str(end)


def _spelt_length(length: timedelta) -> str:
    unit = "day" if length.days else "hour"
    number = round(length / timedelta(**{f"{unit}s": 1}), 2)
    return f"{number:g} {unit}{'s' * (number != 1)}"
