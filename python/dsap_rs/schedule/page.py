"""A schedule as a web page: the data that the scripts in `report/web/schedule` draw."""

from collections.abc import Sequence
from dataclasses import asdict

from dsap_rs.report.figures import Figure
from dsap_rs.report.page import render_page
from dsap_rs.schedule.view import View


def gantt_page(title: str, view: View, figures: Sequence[Figure], search: str) -> str:
    """The whole page."""
    return render_page(
        "schedule/gantt.html",
        title=title,
        subtitle=view.scope,
        figures=figures,
        data={"charts": list(map(asdict, view.charts)), "timetable": asdict(view.timetable)},
        view=view,
        search=search,
    )
