"""A job shop's page as a reader meets it, in Chromium."""

import pytest

from dsap_rs.schedule import Scheduler
from sample_shops import two_jobs


def test_jobs_keep_their_colours_and_signals_follow_the_bars(open_page):
    page = open_page(Scheduler(two_jobs()).run())
    bars = page.locator("#bars .bar")
    assert bars.all_text_contents() == ["gate", "post", "gate", "post"]
    colours = bars.evaluate_all("all => all.map(bar => getComputedStyle(bar).backgroundColor)")
    assert colours[0] == colours[2] != colours[1] == colours[3]
    assert page.locator("#bars .underlined").count() == 3
    signal = page.locator("#profiles path.full").last.bounding_box()
    assert signal["x"] == pytest.approx(bars.nth(2).bounding_box()["x"], abs=1)
    page.get_by_label("Chart", exact=True).select_option("By job")
    assert bars.all_text_contents() == ["saw", "weld", "saw", "weld"]
