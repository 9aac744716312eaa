"""The site plan in Chromium: its scale, the rules that it draws, a phone, and paper."""

from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest

import dsap_rs
from dsap_rs import Activity, Instance, Location, Plan, Report, Resource, Separation, Solver, Zone
from reported import HOSTILE, two_floors

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
PHONE = {"width": 390, "height": 844}
# The size on screen of each piece of text that is shown, whatever has scaled it.
TEXT_SIZES = """() => [...document.querySelectorAll("body *:not(script, title, option)")]
    .filter(each => each.checkVisibility())
    .filter(each => [...each.childNodes].some(node => node.nodeType === 3 && node.data.trim()))
    .map(each => parseFloat(getComputedStyle(each).fontSize) * (each.getScreenCTM?.().a ?? 1))"""


@pytest.fixture
def page(open_page):
    return open_page(Report(*two_floors()))


def solved(name):
    return Report(Solver(dsap_rs.read(INSTANCES / name), threads=1).run(iterations=0))


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def box(locator):
    """Left, top, width and height in pixels, without the stroke."""
    return locator.evaluate(
        """shape => {
            const [{x, y, width, height}, {a, e, f}] = [shape.getBBox(), shape.getScreenCTM()];
            return [a * x + e, a * y + f, a * width, a * height];
        }"""
    )


def outline(page, name):
    return box(page.locator(".marker", has_text=f"{name}:").locator(".outline"))


def middle(left, top, width, height):
    return complex(left + width / 2, top + height / 2)


def unit_length(page):
    """In pixels, as a reader would take it from the scale bar."""
    return page.locator("#scale i").bounding_box()["width"] / float(page.inner_text("#scale"))


def resize(page, size):
    page.set_viewport_size(size)
    page.evaluate("async () => { for (const _ of '123') await new Promise(requestAnimationFrame) }")


@pytest.mark.parametrize("state", ["desktop", "zoomed", "phone"])
def test_sizes_and_distances_agree_with_the_scale_bar(page, state):
    before = unit_length(page)
    if state == "zoomed":
        page.click("#zoom-in")
    elif state == "phone":
        resize(page, PHONE)
    unit = unit_length(page)
    assert (unit == before) == (state == "desktop")
    for name, size in {"Store": (8, 4), "Bay": (10, 10), "Deck": (10, 10)}.items():
        assert outline(page, name)[2:] == pytest.approx([unit * side for side in size], abs=0.5)
    gate, pit = (middle(*outline(page, name)) for name in ("Gate", "Pit"))
    assert pit - gate == pytest.approx(unit * (30 - 10j), abs=0.5)


def test_floors_are_named_and_apart_and_an_outline_keeps_its_corners(page):
    assert texts(page, ".floors text") == ["Ground", "Upper"]
    assert abs(middle(*outline(page, "Bay")) - middle(*outline(page, "Deck"))) > 10 * unit_length(
        page
    )
    bay = page.locator(".marker", has_text="Bay:").locator("polygon")
    assert bay.evaluate("polygon => polygon.points.length") == 6


def test_a_site_without_coordinates_says_that_it_is_not_to_scale(open_page):
    places = [Location(name, "workspace") for name in ("East", "West")]
    instance = Instance(places, [], [Activity("Cut", 1, 1)], distances=[[0, 5], [5, 0]])
    page = open_page(Report(instance, Plan({"Cut": "East"}, {}, 0)))
    assert "Not to scale" in page.inner_text(".legend")
    assert (page.locator("#scale").count(), texts(page, ".caption .name")) == (0, ["East", "West"])


def test_safety_circles_follow_the_tagged_things_and_shrink_on_another_floor(page):
    page.fill("#slider", "2")
    unit = unit_length(page)
    for kind, place in ((".first", "Pit"), (".second", "Store")):
        circle = box(page.locator(f"circle{kind}:not(.afar)"))
        assert middle(*circle) == pytest.approx(middle(*outline(page, place)), abs=0.5)
        assert circle[2] / 2 == pytest.approx(15 * unit, abs=0.5)
    above = box(page.locator("circle.first.afar"))
    assert above[2] / 2 == pytest.approx((15**2 - 6**2) ** 0.5 * unit, abs=0.5)
    page.fill("#slider", "3")
    assert page.locator("circle.first").count() == 0
    page.fill("#slider", "4")
    assert page.locator("circle.safety").count() == 0


def test_zones_show_each_limit_now_and_over_time(page):
    page.fill("#slider", "3")
    assert texts(page, "#zone-list p") == [
        "holds 5 of 9",
        "weight 42 of 42",
        "activities 1 of 1",
        "moves 1 of 2 in 2 periods",
    ]
    assert texts(page, "#zone-timeline small") == [
        "peak 5 of 9",
        "weight: peak 42 of 42",
        "activities: peak 1 of 1",
        "moves: peak 1 of 2",
    ]
    page.click("#zone-list button:text('Slab')")
    faded = texts(page, ".faded .marker title")
    assert sorted(title.split(":")[0] for title in faded) == ["Gate", "Pit", "Store"]
    assert texts(page, "#kind-costs li") == ["moves102", "rent3.4"]


def test_a_pin_and_a_departure_after_the_last_period(page):
    assert texts(page, "#follow option")[1:] == ["Rotor", "Drum"]
    page.fill("#slider", "3")
    assert page.locator(".marker .pin").count() == 0
    page.fill("#slider", "4")
    assert page.locator(".marker", has_text="Deck:").locator(".pin").count() == 1
    assert texts(page, ".chip") == ["Rotor pinned"]
    page.click("#later")
    assert page.inner_text("#map-caption") == "After Thu 8 Apr 2027 · 1 move, cost 36"
    assert texts(page, ".occupants li") == ["Gate leaving the site→ Rotor"]
    page.click(".chip")
    assert texts(page, ".route p") == ["Weld", "Fit", "stored, pinned", "leaves the site"]


def test_the_names_of_levels_zones_tags_and_loads_stay_text(open_page):
    name, other = HOSTILE[0], HOSTILE[2]
    instance = Instance(
        [Location("Bay", "both", 0, 0, level=other, limits={other: 5})],
        [Resource("Jig", tags=[name], on_site=("first use", "last use"))],
        [Activity("Cut", 1, 1, tags=[other], loads={other: 1})],
        zones=[Zone(name, ["Bay"], limits={other: 2})],
        separations=[Separation((name, other), 3)],
    )
    page = open_page(Report(instance, Plan({"Cut": "Bay"}, {}, 0, version=2)))
    assert texts(page, "#zone-list li") == [f"A{name}{other} 1 of 2"]
    assert f"{name} and {other} 3 apart" in page.text_content(".legend")
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    assert page.title() == "unnamed"


@pytest.mark.parametrize("name", ["outage/outage.xlsx", "turbine-outage.json", "suite/s96.json"])
def test_a_phone_shows_all_text_at_a_readable_size_and_most_names(open_page, name):
    page = open_page(solved(name))
    resize(page, PHONE)
    page.reload()
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert min(page.evaluate(TEXT_SIZES)) >= 10.9
    captions = [box(each) for each in page.locator(".caption").all()]
    assert len(captions) >= 0.85 * page.locator(".marker").count()
    for index, (x, y, width, height) in enumerate(captions):
        for left, top, across, down in captions[:index]:
            shared = min(x + width, left + across) - max(x, left)
            assert min(shared, min(y + height, top + down) - max(y, top)) < 1


def test_names_without_room_are_counted_and_come_with_zooming(open_page):
    places = [Location(f"Workshop {at}", "workspace", *divmod(at, 20)) for at in range(400)]
    instance = Instance(places, [], [Activity("Cut", 1, 1)])
    page = open_page(Report(instance, Plan({"Cut": "Workshop 0"}, {}, 0)))
    hidden = 400 - page.locator(".caption").count()
    assert page.inner_text("#unnamed") == f"Zoom in for {hidden} more names."
    for _ in range(3):
        page.click("#zoom-in")
    assert (page.inner_text("#unnamed"), page.locator(".caption").count()) == ("", 400)


@pytest.mark.parametrize("size", [{"width": 1366, "height": 768}, PHONE])
def test_the_example_prints_to_a_few_pages_with_the_whole_plan_first(open_page, size):
    instance = dsap_rs.read(INSTANCES / "outage" / "outage.xlsx")
    result = Solver(replace(instance, name="Outage"), threads=1).run(iterations=0)
    page = open_page(Report(result))
    resize(page, size)
    page.click("#zoom-in")
    zoomed = unit_length(page)
    with pypdfium2.PdfDocument(page.pdf(format="A4", prefer_css_page_size=True)) as document:
        sheets = [" ".join(sheet.get_textpage().get_text_bounded().split()) for sheet in document]
    assert len(sheets) <= 6
    words = [word for at in instance.locations for word in (*at.name.split(), at.level)]
    # A halo doubles each run of letters in the file, and kerning ends a run after the capital.
    assert [word for word in [*words, "Cost", "Weak slab"] if word[1:] not in sheets[0]] == []
    assert [job.name for job in instance.activities if job.name not in " ".join(sheets)] == []
    assert "Play" not in sheets[0]
    assert unit_length(page) == zoomed
