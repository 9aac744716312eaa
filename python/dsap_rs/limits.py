"""Every limit on what the package takes in. `docs/limits.md` states them.

Each is tested before the memory that it guards is allocated.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from dsap_rs.errors import Fault, InputError, as_fault

# The ranges of single values.
LAST_PERIOD = 10**9
LONGEST_DURATION = 10**6
LARGEST_COUNT = 10**6
LONGEST_NAME = 1_000
# Far beyond any real figure, and small enough that no cost overflows a float.
LARGEST_NUMBER = 1e100
LARGEST_PRICE = 10**12
LATEST_TIME = 10**15
MOST_DEADLINES = 1_000


@dataclass(frozen=True, slots=True)
class Limit:
    """The most that there may be of something, and what to do about more."""

    most: int
    noun: str
    remedy: str

    def problems(self, count: int, place: str = "") -> Iterator[str]:
        """A `Fault`, if `count` is too many."""
        if count > self.most:
            cause = f"{count:,} {self.noun}, and the most is {self.most:,}"
            yield Fault(f"{place} has {cause}" if place else f"there are {cause}", self.remedy)

    def require(self, count: int, place: str = "") -> None:
        """Raise InputError if `count` is too many."""
        for problem in self.problems(count, place):
            raise InputError(problem)


_TRIM = "leave out what is not needed"
_SPLIT = "plan a part of the work at a time"

FILE_BYTES = Limit(2**28, "bytes", _TRIM)
NUMBER_FILE_BYTES = Limit(2**25, "bytes", "check that it is a file of this format")
UNPACKED_BYTES = Limit(2**28, "bytes when unpacked", "copy the tables into a workbook of their own")
LINES = Limit(10_000_000, "lines", _TRIM)
VALUES = Limit(20_000_000, "values", _TRIM)
NESTING = Limit(64, "levels of nesting", "look for what is opened and never closed")
ROWS = Limit(2**20, "rows", _TRIM)
SHEET_ROWS = Limit(500_000, "filled rows", "use CSV files or JSON, or plan a part at a time")
CELLS = Limit(10_000_000, "cells", "delete what lies outside the table")
SHEET_TEXT = Limit(2**28, "characters of text", "shorten the texts that many cells repeat")
ROAD_SEARCH = Limit(20_000_000, "roads x locations", "give a table of distances instead")

LOCATIONS = Limit(2_000, "locations", "merge neighbours, or plan a part of the site at a time")
ACTIVITIES = Limit(500_000, "activities", _SPLIT)
RESOURCES = Limit(100_000, "resources", "group small things into kits")
UNITS = Limit(100_000, "units of resources", "count small things by the pallet or the kit")
UNITS_NEEDED = Limit(1_000_000, "units in all the needs together", UNITS.remedy)
FLOWS = Limit(1_000_000, "flows", "leave out the smallest, or add up those with the same ends")
ZONES = Limit(2_000, "zones", "leave out those whose limits are never reached")
SEPARATIONS = Limit(1_000, "separations", "give one tag to things that keep the same distances")
PINS = Limit(100_000, "pins", "join those that follow each other, or freeze an earlier plan")
DRAWINGS = Limit(100, "drawings", "give one for each level")
PLACE_COSTS = Limit(5_000_000, "place costs", "leave out those that are 0")
# Each of these is a column of the solver's tables.
KINDS = Limit(100, "kinds of load in limits and tags in separations", "merge those that are alike")
KIND_AMOUNTS = Limit(50_000_000, "kinds of load and tag x (activities + units needed)", _SPLIT)
SEPARATED_PAIRS = Limit(4_000_000, "separations x locations x locations", SEPARATIONS.remedy)
OUTLINE_CORNERS = Limit(100_000, "corners of outlines", "simplify them; a drawing can show detail")
LOCATION_INTERVALS = Limit(20_000_000, "locations x intervals", f"use longer periods or {_SPLIT}")
UNIT_INTERVALS = Limit(200_000_000, "units x intervals", LOCATION_INTERVALS.remedy)
RULE_INTERVALS = Limit(
    20_000_000, "(zones + limits + tags x locations) x intervals", LOCATION_INTERVALS.remedy
)
PLACEMENTS = Limit(200_000_000, "locations x activities", _SPLIT)

TASKS = Limit(20_000, "activities", _SPLIT)
POOLS = Limit(1_000, "resources", "leave out those that are never short")
SCENARIOS = Limit(1_000, "scenarios", "merge those that are alike")
PROJECT_SIZE = Limit(
    10_000_000, "(activities x resources + precedences) x scenarios", "use fewer of one of them"
)

# These become a schedule's activities and resources.
OPERATIONS = Limit(ACTIVITIES.most, "operations", _SPLIT)
JOBS_AND_MACHINES = Limit(RESOURCES.most, "jobs and machines together", _SPLIT)
MACHINE_JOBS = Limit(2_000, "jobs for one machine", _SPLIT)

# The lists that every format of an instance has.
LIST_LIMITS = {"locations": LOCATIONS, "resources": RESOURCES, "activities": ACTIVITIES}
# And those that it may have.
OPTIONAL_LIST_LIMITS = {
    "flows": FLOWS,
    "zones": ZONES,
    "separations": SEPARATIONS,
    "pins": PINS,
    "drawing": DRAWINGS,
}


def length_problems(owner: object) -> list[str]:
    """A complaint for each list of an instance, schedule or draft that is too long to look into."""
    return [
        as_fault(problem).within("", title)
        for title, limit in (LIST_LIMITS | OPTIONAL_LIST_LIMITS).items()
        if isinstance(items := getattr(owner, title, None), list | tuple)
        for problem in limit.problems(len(items))
    ]


def product_problems(
    locations: int, units: int, activities: int, units_needed: int, intervals: int
) -> Iterator[str]:
    """The solver's tables grow with these products, and not with the horizon.

    An interval is a run of periods in which nothing starts or ends.
    """
    yield from UNITS.problems(units)
    yield from UNITS_NEEDED.problems(units_needed)
    yield from LOCATION_INTERVALS.problems(locations * intervals)
    yield from UNIT_INTERVALS.problems(units * intervals)
    yield from PLACEMENTS.problems(locations * activities)
