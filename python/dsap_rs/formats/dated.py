"""Turns dates and times into periods.

A period begins at each distinct start and lasts until the next one. So back-to-back jobs do not
clash, and a night between two jobs does not send a crane to storage.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

# A `datetime` (without a zone) is an instant. A plain `date` lasts through that day.
Moment = date

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
# The years 2000 to 2099 as a spreadsheet counts days.
FIRST_DAY, _LAST_DAY = 36526, 73050


@dataclass(frozen=True, slots=True)
class DatedNeed:
    """A `Need` whose start and end may be moments; None is the activity's own."""

    name: str
    count: int = 1
    start: Moment | int | None = None
    end: Moment | int | None = None


@dataclass(frozen=True, slots=True)
class DatedActivity:
    """An `Activity` between two moments.

    Attributes:
        place: Where the file has it, for messages, such as `line 40 (task 'Pour')`.
    """

    name: str
    start: Moment
    end: Moment
    resources: tuple[DatedNeed, ...] = ()
    workspaces: tuple[str, ...] | None = None
    place: str = ""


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
    """The periods of a schedule, from the (start, end) of all that happens in it."""

    def __init__(self, spans: Iterable[tuple[Moment, Moment]]) -> None:
        instants = [(beginning(start), finish(end)) for start, end in spans]
        self._starts = sorted({start for start, _ in instants})
        self._finish = max(map(max, instants))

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
