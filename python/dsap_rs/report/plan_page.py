"""A report as a web page: the data that the scripts in `web/plan` draw."""

from dataclasses import asdict

from dsap_rs.model import Stay
from dsap_rs.model.costs import cost_breakdown
from dsap_rs.report.content import Content, figures, needs_text, scope
from dsap_rs.report.page import render_page
from dsap_rs.report.site_map import SiteMap, site_map


def plan_page(content: Content) -> str:
    """The whole page."""
    layout = site_map(content.instance)
    return render_page(
        "plan/plan.html",
        title=content.instance.name,
        subtitle=scope(content),
        figures=figures(content),
        data=_data(content, layout),
        layout=layout,
        search=content.search,
        content=content,
    )


def _data(content: Content, layout: SiteMap) -> dict[str, object]:
    """Long lists hold arrays and indexes to keep the file small; `web/plan/plan.js` names them."""
    instance, plan, hosts = content.instance, content.plan, content.plan.activities
    place = {at.name: index for index, at in enumerate(instance.locations)}
    unit = {each.name: index for index, each in enumerate(content.units)}
    activity: dict[str | None, int] = {job.name: at for at, job in enumerate(content.activities)}
    labels, ticks = content.period_names(), content.period_names("{day} %b")
    by_resource, by_period = cost_breakdown(instance, plan)

    def packed(stay: Stay) -> list[int | None]:
        return [place[stay.location], stay.start, stay.end, activity.get(stay.activity)]

    return {
        "periods": {"count": instance.periods, "labels": labels, "ticks": ticks},
        "map": asdict(layout),
        "places": [
            {
                "name": at.name,
                "hostsWork": at.hosts_work,
                "storesIdle": at.stores_idle,
                "capacity": at.capacity,
                "closed": at.closed,
                "fill": content.fill.get(at.name),
            }
            for at in instance.locations
        ],
        "activities": [
            [a.name, place[hosts[a.name]], a.start, a.end, needs_text(a), content.place_cost(a)]
            for a in content.activities
        ],
        "units": [
            [each.name, each.resource.name, list(map(packed, each.stays))] for each in content.units
        ],
        "moves": [
            [m.period, unit[m.unit], place[m.source], place[m.target], m.distance, m.cost]
            for m in content.moves
        ],
        "flows": content.flows,
        "costByKind": list(content.costs.items()),
        "costByResource": list(by_resource.items()),
        "costByPeriod": list(by_period.items()),
        "search": content.search
        and {
            "history": content.search.history,
            "runtime": content.search.runtime,
            "bound": plan.lower_bound,
        },
    }
