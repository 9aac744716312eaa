"""The Gantt chart and the cost curve as a reader meets them, in Chromium."""

import pytest

from dsap_rs.schedule import Pool, Project, Scheduler, Task, cost_curve
from sample_projects import shed, two_lifts


def run(project):
    return Scheduler(project, threads=1).run(iterations=200)


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_bars_load_and_deadline_share_one_axis(open_page):
    result = run(shed(deadline=7))
    page = open_page(result)
    origin = page.locator("#profiles .rows .track").first.bounding_box()["x"]
    period = (page.locator("#bars .cursor").bounding_box()["x"] - origin) / 7
    for task, start in zip(shed().activities[:3], result.schedule.starts, strict=False):
        box = page.locator(f"#bars .bar[title^={task.name}]").bounding_box()
        assert (box["x"] - origin) / period == pytest.approx(start, abs=0.02)
        assert box["width"] / period == pytest.approx(task.duration, abs=0.02)
    crane = page.locator("#profiles path.full").first.bounding_box()
    assert crane["width"] / period == pytest.approx(7, abs=0.02)
    assert page.locator("#bars .instant").get_attribute("title").startswith("open")
    assert texts(page, ".figures .value") == ["15", "7", "5"]
    page.get_by_role("searchbox").fill("pump")
    assert texts(page, "#list td:first-child") == ["pour"]


def test_picking_a_scenario_redraws_the_chart(open_page):
    page = open_page(run(two_lifts()))
    wet = page.locator("#bars .bar").first.bounding_box()["width"]
    page.get_by_label("Chart", exact=True).select_option("dry")
    dry = page.locator("#bars .bar").first.bounding_box()["width"]
    assert dry / wet == pytest.approx(2 / 3, abs=0.01)


def test_names_stay_text(open_page):
    name = '</script><img src=x onerror="console.log(1)">{{ 1 }}'
    tasks = [Task(name, {name: 1, "other": 2}, needs=[name])]
    project = Project(tasks, [Pool(name, cost=1)], name=name, deadline=2, lateness_penalty=1)
    for shown in (run(project), cost_curve(project, threads=1, iterations=1)):
        page = open_page(shown)
        assert page.locator("img").count() == 0
        assert name in texts(page, "h1")
        assert name in texts(page, "td, th")


def test_a_project_of_one_milestone_is_drawn(open_page):
    page = open_page(run(Project([Task("go", 0)])))
    assert page.locator("#bars .instant").is_visible()


def test_the_curve_has_a_dot_for_each_deadline(open_page):
    page = open_page(cost_curve(shed(), [5, 7], threads=1, iterations=200))
    assert texts(page, "circle title") == ["Deadline 5: 25", "Deadline 7: 15"]
    dear, cheap = (dot.bounding_box() for dot in page.locator("circle").all())
    assert dear["x"] < cheap["x"]
    assert dear["y"] < cheap["y"]


def test_a_notebook_shows_the_chart(open_page):
    frame = open_page(run(shed())._repr_html_()).frame_locator("iframe")
    frame.locator("#bars .instant").wait_for()
    assert frame.locator("#bars .bar").count() == 4
