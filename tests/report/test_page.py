"""The page as a reader meets it, in Chromium."""

from dataclasses import replace
from pathlib import Path

import pytest

import dsap_rs
from dsap_rs import Activity, Instance, Location, Plan, Report, Solver, Stay
from reported import HOSTILE, hostile, shared_hall, without_resources, yard
from solving import feasible_tiny_instances

INSTANCES = Path(__file__).resolve().parents[2] / "instances"


@pytest.fixture
def page(open_page):
    return open_page(Report(*yard()))


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def rows(page, table="#move-list"):
    return page.locator(f"{table} tbody tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )


def marker_centre(page, name):
    box = page.locator(".marker", has_text=f"{name}:").bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_the_slider_shows_who_is_where(page):
    assert texts(page, ".marker title") == [
        "Bay: Lift\nCrane",
        "Dock: closed",
        "Yard: holds 0 of 4",
        "Shed: holds 0.2\nWelder#1\nWelder#2",
    ]
    assert texts(page, ".arrow") == []
    page.fill("#slider", "3")
    assert page.inner_text("#map-caption") == "Wed 7 Apr 2027 · 2 moves, cost 28"
    assert texts(page, ".occupants li") == [
        "Dock Repair→ Crane→ Welder#1",
        "Shed holds 0.1Welder#2",
    ]
    assert texts(page, ".arrow") == [
        "Crane: Yard → Dock, Wed 7 Apr 2027",
        "Welder#1: Shed → Dock, Wed 7 Apr 2027",
    ]


def test_an_arrow_points_to_where_the_move_goes(page):
    page.fill("#slider", "2")
    box = page.locator("#map .head").bounding_box()
    head = complex(box["x"], box["y"])
    assert abs(head - marker_centre(page, "Yard")) < abs(head - marker_centre(page, "Bay")) / 3


def test_an_arrow_bends_round_a_place_in_its_way(open_page):
    spots = {"From": (0, 0), "Between": (5, 0.8), "To": (10, 0), "North": (5, 6), "South": (5, -6)}
    instance = Instance(
        [Location(name, "workspace", *spot) for name, spot in spots.items()],
        ["Jig"],
        [
            Activity("Cut", 1, 1, ["Jig"], workspaces=["From"]),
            Activity("Weld", 2, 2, ["Jig"], workspaces=["To"]),
        ],
    )
    page = open_page(Report(Solver(instance, threads=1).run(iterations=0)))
    page.fill("#slider", "2")
    shaft = page.locator(".shaft").evaluate(
        """path => Array.from({length: 101}, (_, step) => {
            const point = path.getPointAtLength(path.getTotalLength() * step / 100);
            const {x, y} = point.matrixTransform(path.getScreenCTM());
            return [x, y];
        })"""
    )
    box = page.locator(".marker", has_text="Between:").bounding_box()
    assert not any(
        0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"] for x, y in shaft
    )


def test_a_long_timeline_repeats_its_axis(open_page):
    names = [f"Bay {number}" for number in range(70)]
    instance = Instance(
        [Location(name, "workspace", *divmod(at, 7)) for at, name in enumerate(names)],
        ["Jig"],
        [Activity("Cure", 1, 2, ["Jig"])],
    )
    page = open_page(Report(Solver(instance, threads=1).run(iterations=0)))
    assert texts(page, "#workspace-timeline .label") == names
    assert texts(page, "#workspace-timeline .axis") == ["12"] * 3


def test_play_runs_to_the_end_pauses_and_starts_again(page):
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.click("#play")
    page.clock.run_for(1000)
    page.click("#play")
    page.clock.run_for(5000)
    assert page.input_value("#slider") == "2"
    page.click("#play")
    page.clock.run_for(5000)
    assert (page.input_value("#slider"), page.inner_text("#play")) == ("4", "Play")
    page.click("#play")
    assert (page.input_value("#slider"), page.inner_text("#play")) == ("1", "Pause")


@pytest.mark.parametrize("where", ["#map tspan", ".chip", "#move-list button"])
def test_a_click_on_a_resource_shows_its_route(page, where):
    page.locator(where, has_text="Crane").first.click()
    assert "2 moves, cost 60" in page.inner_text("#panel")
    assert texts(page, ".route li") == [
        "Bay5 AprLift",
        "1Yard6 Aprstored",
        "2Dock7 Apr to 8 AprRepair",
    ]
    assert texts(page, ".badge") == ["1", "2"]
    assert page.locator(".timeline .mark").count() == 3
    page.click("text=Show all")
    assert page.locator(".route, .badge, .timeline .mark").count() == 0


def test_the_timeline_places_its_bars_and_sets_the_period(page):
    track = page.locator("#workspace-timeline .rows .track").nth(1).bounding_box()
    bar = page.locator(".bar", has_text="Repair")
    assert bar.bounding_box()["x"] == pytest.approx(track["x"] + track["width"] / 2, abs=1)
    assert bar.bounding_box()["width"] == pytest.approx(track["width"] / 2, abs=1)
    bar.click(position={"x": 0.4 * track["width"], "y": 5})
    assert page.inner_text("#now") == "Thu 8 Apr 2027"


def test_depot_fill_marks_the_full_period(page):
    assert texts(page, "#fill-timeline .label") == ["Yardpeak 4 of 4", "Shedpeak 0.2"]
    track = page.locator("#fill-timeline .rows .track").first.bounding_box()
    full = page.locator("#fill-timeline .full").first.bounding_box()
    assert full["x"] == pytest.approx(track["x"] + track["width"] / 4, abs=1)
    assert full["width"] == pytest.approx(track["width"] / 4, abs=1)


def test_moves_are_filtered_by_text_period_and_resource(page):
    assert rows(page)[0] == ["Tue 6 Apr 2027", "Crane", "Bay", "Yard", "storage", "3", "35"]
    page.get_by_label("Filter moves").fill(" WELD")
    assert page.inner_text("#move-list .count") == "2 of 4 moves with “WELD” · cost 6"
    page.get_by_label("Filter moves").fill("nowhere")
    assert rows(page) == []
    page.get_by_label("Filter moves").fill("")
    page.get_by_label("Only Mon 5 Apr").check()
    page.fill("#slider", "3")
    assert [row[1] for row in rows(page)] == ["Crane", "Welder#1"]
    page.select_option("#follow", "Crane")
    page.get_by_label("Only Crane").check()
    assert rows(page) == [["Wed 7 Apr 2027", "Crane", "Yard", "Dock", "Repair", "2", "25"]]


def test_the_keyboard_alone_is_enough(page):
    def tab_to(selector):
        for _ in range(20):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("#later")
    page.keyboard.press("Enter")
    tab_to("#slider")
    page.keyboard.press("ArrowRight")
    assert page.get_attribute("#slider", "aria-valuetext") == "Wed 7 Apr 2027"
    tab_to("#follow")
    page.keyboard.press("ArrowDown")
    tab_to(".route button")
    page.keyboard.press("Enter")
    assert texts(page, ".route [aria-current] button:focus") == ["Bay"]
    page.keyboard.press("Escape")
    assert page.inner_text("#panel h2") == "Who is where"
    tab_to("#move-list input")
    page.keyboard.type("crane")
    assert len(rows(page)) == 2


def test_names_stay_text(open_page):
    page = open_page(Report(*hostile()))
    assert page.title() == page.text_content("h1") == HOSTILE[0]
    assert texts(page, "#workspace-timeline .label") == texts(page, ".bar") == HOSTILE
    for period, name in enumerate(HOSTILE, 1):
        page.fill("#slider", str(period))
        page.select_option("#follow", index=period)
        assert page.text_content("#now") == page.text_content("#panel h2") == name
    assert [row[0] for row in rows(page, "#activity-list")] == HOSTILE
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


def test_a_long_list_grows_on_request_and_prints_from_the_period_shown(open_page):
    instance = dsap_rs.read(INSTANCES / "suite" / "s96.json")
    result = Solver(instance, threads=1).run(iterations=0)
    page = open_page(Report(result))
    assert len(rows(page)) == 15
    page.fill("#slider", "3")
    page.evaluate(
        "addEventListener('beforeprint', () => window.printed = "
        "[...document.querySelectorAll('#move-list tbody tr')].map(row => row.cells[0].innerText))"
    )
    page.pdf(page_ranges="1")
    due = [str(move.period) for move in dsap_rs.moves(instance, result.plan) if move.period >= 3]
    assert page.evaluate("printed") == due[:200] != due
    assert len(rows(page)) == 15
    page.click("#move-list .more")
    page.pdf(page_ranges="1")
    assert len(page.evaluate("printed")) == len(rows(page)) == 215
    page.emulate_media(media="print")
    assert not page.is_visible("#slider")


def test_convergence_is_drawn_with_the_bound(open_page, page):
    assert page.locator("#convergence").count() == 0
    instance, plan = yard(lower_bound=50)
    result = Solver(instance, threads=1).run(iterations=0)
    searched = open_page(Report(replace(result, plan=plan, history=((0, 90), (0.5, 66)))))
    assert texts(searched, "#convergence .name") == ["bound 50", "66"]
    assert "at most 24.3%" in searched.inner_text(".figures")


def test_random_plans_are_drawn_as_they_are(open_page):
    for instance, _ in feasible_tiny_instances(8):
        result = Solver(instance, threads=1).run(iterations=0)
        page = open_page(Report(result))
        for period in range(1, instance.periods + 1):
            page.fill("#slider", str(period))
            drawn = {
                (title.split(":")[0], unit)
                for title in texts(page, ".marker title")
                for unit in title.split("\n")[1:]
            }
            assert drawn == {
                (stay.location, unit)
                for unit, stays in result.plan.resources.items()
                for stay in stays
                if stay.start <= period <= stay.end
            }


@pytest.fixture
def hall(open_page):
    return open_page(Report(*shared_hall()))


def test_the_page_opens_where_most_activities_share_a_place(hall):
    caption = hall.inner_text("#map-caption")
    assert caption == "Period 2 · no moves · up to 2 activities in one place"
    assert texts(hall, ".marker title")[0].startswith("Hall: Lift, Weld; holds 10 of 10\n")
    assert texts(hall, ".caption .activity") == ["Lift", "Weld"]
    assert texts(hall, ".occupants p") == ["Hall 2 activities · holds 10 of 10"]
    assert texts(hall, ".job") == [
        "Lift Crane",
        "Weld Jack#1",
        "stored 3 \N{MULTIPLICATION SIGN} Jack",
    ]


def test_a_pool_unfolds_into_its_units(hall):
    hall.click("text=3 \N{MULTIPLICATION SIGN} Jack")
    hall.click(".chip:text-is('Jack#3')")
    assert texts(hall, ".route li") == ["Hallperiods 1 to 4stored"]


def test_a_route_tells_uses_and_waiting_apart_in_one_place(hall):
    hall.fill("#slider", "4")
    assert texts(hall, ".occupants li")[-1] == "Bay waiting Crane"
    hall.select_option("#follow", "Crane")
    assert texts(hall, ".route p") == ["Lift", "Test", "waiting"]
    hall.select_option("#follow", "Jack#1")
    assert texts(hall, ".route p") == ["stored", "Weld", "Paint"]


def test_activities_at_once_get_lanes_of_their_own(hall):
    lift, weld, paint, test = (
        hall.locator(".bar", has_text=name).bounding_box()
        for name in ("Lift", "Weld", "Paint", "Test")
    )
    assert lift["y"] == paint["y"]
    assert lift["y"] + lift["height"] < weld["y"]
    assert weld["y"] + weld["height"] < test["y"]
    assert texts(hall, "#workspace-timeline .label") == ["Hallup to 2 at once", "Bay"]
    assert texts(hall, "#fill-timeline .label") == ["Hallpeak 10 of 10"]


def test_the_cost_is_shown_by_kind(hall):
    assert "moves 4 + places 7 + flows 8" in hall.inner_text(".figures")
    assert texts(hall, "#kind-costs li") == ["moves4", "places7", "flows8"]
    assert [row[-1] for row in rows(hall, "#activity-list")] == ["0", "7", "0", "0"]
    assert rows(hall, "#flow-list") == [["Lift (Hall)", "Test (Bay)", "2", "4", "8"]]


def test_a_page_without_resources_says_nothing_of_them(open_page):
    page = open_page(Report(*without_resources()))
    assert texts(page, "nav a") == ["Map", "Timeline", "Fill", "Costs", "Activities", "Flows"]
    assert "move" not in page.inner_text("body").lower()
    assert texts(page, ".occupants li") == [
        "West 2 activities · holds 5 of 5Cut Bend ",
        "East holds 4 of 5Pack ",
    ]


def test_a_click_on_a_place_finds_it_in_the_panel(open_page):
    names = [f"Bay {number}" for number in range(60)]
    instance = Instance(
        [Location(name, "workspace", *divmod(at, 6)) for at, name in enumerate(names)],
        [],
        [Activity(f"Cure in {name}", 1, 1) for name in names],
    )
    page = open_page(Report(instance, Plan({f"Cure in {name}": name for name in names}, {}, 0)))
    page.locator(".marker", has_text="Bay 30:").click()
    entry = page.locator(".occupants li", has_text="Bay 30").bounding_box()
    assert entry["y"] == pytest.approx(page.locator("#panel").bounding_box()["y"], abs=2)


def test_one_place_and_a_billion_periods(open_page):
    instance = Instance(
        [Location("Bay", "workspace", 0, 0)], ["Jig"], [Activity("Cure", 1, 10**9, ["Jig"])]
    )
    page = open_page(Report(instance, Plan({"Cure": "Bay"}, {"Jig": [Stay("Bay", 1, 10**9)]}, 0)))
    page.click("#play")
    page.wait_for_selector("#now:text-is('Period 1000000000')")
    assert page.inner_text("#move-list .count") == "0 moves · cost 0"


def test_a_narrow_window_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 400


def test_a_result_displays_itself_in_a_notebook(open_page):
    result = Solver(hostile()[0], threads=1).run(iterations=0)
    notebook = open_page(result._repr_html_())
    assert notebook.text_content("b") == HOSTILE[0]
    frame = notebook.frame_locator("iframe")
    frame.get_by_role("link", name="Moves").click()
    frame.locator("#later").click()
    assert frame.locator("#now").text_content() == "=1+1"
    assert notebook.locator("script, style").count() == 0
