"""Dates in tables, and the periods that they make."""

from datetime import datetime, timedelta
from itertools import combinations
from random import Random

import pytest

CLOSED = "name,kind,x,y,closed\nBay,workspace,0,0,{}\n"


def schedule(*spans):
    rows = (f'Job {n},"{start}","{end}"\n' for n, (start, end) in enumerate(spans))
    return "name,start,end\n" + "".join(rows)


def periods(instance):
    return [(activity.start, activity.end) for activity in instance.activities]


@pytest.mark.parametrize(
    "spelling",
    [
        *("2027-03-25", "2027/3/25", "25/03/2027", "3/25/2027", "25.03.27", "25-Mar-27"),
        *("March 25th, 2027", "25 März 2027", "Thu 3/25/27", "25-Mar-27 A", "46471", "20270325"),
        "2027-03-25 00:00:00",
    ],
)
def test_spellings_of_a_date(folder, spelling):
    assert folder(activities=schedule((spelling, spelling))).period_labels == ("2027-03-25",)


def test_a_doubtful_date_names_the_option(folder):
    activities = schedule(("03/04/2027", "05/04/2027"))
    [problem] = folder.problems(activities=activities)
    assert "row 2, column B (start): '03/04/2027' may be 3 April or 4 March" in problem
    assert "--date-order" in problem
    for order, label in (("dmy", "2027-04-03"), ("mdy", "2027-03-04")):
        assert folder({"date_order": order}, activities=activities).period_labels == (label,)


def test_one_plain_date_settles_the_others(folder):
    instance = folder(activities=schedule(("03/04/2027", "13/04/2027")))
    assert instance.period_labels == ("2027-04-03",)
    [problem] = folder.problems(activities=schedule(("04/13/2027", "14/04/2027")))
    assert "write all dates alike" in problem


def test_a_date_alone_lasts_through_its_day(folder):
    spans = ("2027-03-01", "2027-03-02"), ("2027-03-02 4:00 PM", "2027-03-09")
    assert periods(folder(activities=schedule(*spans))) == [(1, 2), (2, 2)]


@pytest.mark.parametrize("seed", range(10))
def test_jobs_share_a_period_exactly_if_they_share_time(folder, seed):
    random = Random(seed)
    starts = [datetime(2027, 3, 1, 8) + timedelta(hours=random.randrange(20)) for _ in range(12)]
    spans = [(start, start + timedelta(hours=random.randint(1, 5))) for start in starts]
    found = periods(folder(activities=schedule(*spans)))
    for (a, p), (b, q) in combinations(zip(spans, found, strict=True), 2):
        assert (a[0] < b[1] and b[0] < a[1]) == (p[0] <= q[1] and q[0] <= p[1])


@pytest.mark.parametrize("closed", ["2027-03-09", "8 Mar 2027 to 10 Mar 2027", "46455"])
def test_a_closure_covers_the_periods_that_it_touches(folder, closed):
    activities = schedule(*((f"2027-03-{day:02}", f"2027-03-{day + 1:02}") for day in (1, 8, 15)))
    instance = folder(locations=CLOSED.format(closed), activities=activities)
    assert instance.locations[0].closed == ((2, 2),)


def test_dates_and_period_numbers_do_not_mix(folder):
    [problem] = folder.problems(locations=CLOSED.format("2027-05-06"))
    assert "row 2, column E (closed): 2027-05-06 is a date" in problem


WEEKS = (
    "name,start,end,resources\nLift,2027-03-01,2027-03-02,Crane\nFit,2027-03-15,2027-03-16,Crane\n"
)
PIN = "unit,location,start,end\nCrane,Dépôt,{}\n"


@pytest.mark.parametrize("dates", ["2027-03-08,2027-03-09", "8 Mar 2027,14/03/2027", "46454,46455"])
def test_a_pin_begins_a_period_and_so_leaves_earlier_work_alone(folder, dates):
    instance = folder(activities=WEEKS, pins=PIN.format(dates))
    assert instance.period_labels == ("2027-03-01", "2027-03-08", "2027-03-15")
    assert periods(instance) == [(1, 1), (3, 3)]
    assert [(pin.start, pin.end) for pin in instance.pins] == [(2, 2)]


def test_a_pin_is_cut_to_the_schedule(folder):
    activities = WEEKS.replace("Crane", "") + "Tow,2027-03-20,2027-03-20,Crane\n"
    [pin] = folder(activities=activities, pins=PIN.format("2027-01-01,2027-03-15")).pins
    assert (pin.start, pin.end) == (1, 2)
    assert folder(activities=WEEKS, pins=PIN.format("2027-04-01,2027-04-02")).pins == ()
    assert "pins.csv, row 2: left out the pin" in folder.notes


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ("2027-03-08,2", "(end): 2 is a number, but the schedule has dates"),
        ("2027-03-08,2027-03-07", "(end): end 2027-03-07 is before start"),
        (",2027-03-07", "(start): start is missing"),
    ],
)
def test_a_dated_pin_with_a_fault(folder, dates, expected):
    [problem] = folder.problems(activities=WEEKS, pins=PIN.format(dates))
    assert expected in problem


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2027-03-10 to last use", (1, "last use")),
        ("2027-03-15 to last use", (2, "last use")),
        ("46461 to last use", (2, "last use")),
        ("first use to 2027-12-31", ("first use", 2)),
        ("first use to last use", ("first use", "last use")),
    ],
)
def test_on_site_may_have_a_date_and_a_word(folder, cell, expected):
    activities = WEEKS.replace("Crane", "", 1)
    instance = folder(activities=activities, resources=f"name,on_site\nCrane,{cell}\n")
    assert instance.resources[0].on_site == expected


def test_a_late_delivery_is_found_by_its_date(folder):
    resources = "name,on_site\nCrane,2027-03-02 to last use\n"
    [problem] = folder.problems(activities=WEEKS, resources=resources)
    assert "on site only from 2027-03-02 to last use" in problem


def test_a_rate_is_noted_unless_each_period_is_a_day(folder):
    rates = {
        "locations": "name,kind,x,y,rent\nBay,both,0,0,5\n",
        "zones": "name,locations,max_moves\nHoist,Bay,6\n",
    }
    folder(activities=WEEKS, **rates)
    for rate in ("rent of 'Bay'", "max_moves of 'Hoist'"):
        assert f"{rate} counts by periods, not by days" in folder.notes
    assert "(2 days to 14 days)" in folder.notes
    folder(activities=schedule(("2027-03-01", "2027-03-02"), ("2027-03-02", "2027-03-02")), **rates)
    assert "counts by periods" not in folder.notes
