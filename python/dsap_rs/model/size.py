"""Whether an instance is within the limits, judged without building anything from it."""

from collections.abc import Iterable, Iterator

from dsap_rs.limits import (
    ACTIVITIES,
    LOCATION_SPELLS,
    LOCATIONS,
    PLACEMENTS,
    RESOURCES,
    UNIT_SPELLS,
    UNITS,
    UNITS_NEEDED,
)
from dsap_rs.model.parts import Activity, Location, Resource

LIST_LIMITS = {
    "locations": LOCATIONS,
    "resources": RESOURCES,
    "activities": ACTIVITIES,
}


def length_problems(owner: object) -> list[str]:
    """The lists of `owner` that are too long to be looked at further."""
    return [
        problem
        for title, limit in LIST_LIMITS.items()
        if isinstance(items := getattr(owner, title, None), list | tuple)
        for problem in limit.problems(len(items))
    ]


def size_problems(
    locations: tuple[Location, ...],
    resources: tuple[Resource, ...],
    activities: tuple[Activity, ...],
) -> Iterator[str]:
    """For sound parts. The solver's tables grow with these products, and not with the horizon."""
    units = sum(resource.count for resource in resources)
    ranges = stated_ranges(locations, resources, activities)
    spells = len({period for first, last in ranges for period in (first, last + 1)}) - 1
    needed = sum(need.count for activity in activities for need in activity.resources)
    yield from product_problems(len(locations), units, len(activities), needed, spells)


def product_problems(
    locations: int, units: int, activities: int, units_needed: int, spells: int
) -> Iterator[str]:
    """A spell is a run of periods in which nothing starts or ends."""
    yield from UNITS.problems(units)
    yield from UNITS_NEEDED.problems(units_needed)
    yield from LOCATION_SPELLS.problems(locations * spells)
    yield from UNIT_SPELLS.problems(units * spells)
    yield from PLACEMENTS.problems(locations * activities)


def stated_ranges(
    locations: Iterable[Location], resources: Iterable[Resource], activities: Iterable[Activity]
) -> Iterator[tuple[int, int]]:
    """The first and last period of everything that begins and ends within the horizon."""
    for location in locations:
        yield from location.closed
    yield from (resource.on_site for resource in resources if resource.on_site)
    for activity in activities:
        yield activity.start, activity.end
        for need in activity.resources:
            if need.start is not None or need.end is not None:
                yield activity.span_of(need)
