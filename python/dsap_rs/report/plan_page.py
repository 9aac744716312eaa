"""A report as a web page: the data that the scripts in `web/plan` draw."""

from collections.abc import Mapping
from dataclasses import asdict

from dsap_rs.model import Stay, Zone
from dsap_rs.model.costs import cost_breakdown
from dsap_rs.report.content import Content, figures, needs_text, scope
from dsap_rs.report.drawing import Picture
from dsap_rs.report.page import render_page
from dsap_rs.report.site_map import SiteMap, site_map


def plan_page(content: Content, pictures: Mapping[str, Picture]) -> str:
    """The whole page. `pictures` has those of the drawings that are to be shown."""
    layout = site_map(content.instance)
    return render_page(
        "plan/plan.html",
        title=content.instance.name,
        subtitle=scope(content),
        figures=figures(content),
        data=_data(content) | {"map": _map(content, layout, pictures)},
        layout=layout,
        search=content.search,
        content=content,
    )


def _map(content: Content, layout: SiteMap, pictures: Mapping[str, Picture]) -> dict[str, object]:
    """The layout, with each floor's drawings. A picture is held once for all its floors."""
    drawings = [each for each in content.instance.drawing if each.image in pictures]
    used: dict[str, int] = {}
    floors = []
    for floor in layout.floors:
        own = [each for each in drawings if each.level == floor.level]
        own = own or [each for each in drawings if each.level is None]
        placed = [
            [used.setdefault(each.image, len(used)), each.x, each.y, each.scale]
            for each in own
            if layout.to_scale
        ]
        floors.append({"name": floor.name, "z": floor.z, "drawings": placed})
    return {
        "toScale": layout.to_scale,
        "floors": floors,
        "shapes": [asdict(shape) for shape in layout.shapes],
        "pictures": [asdict(pictures[image]) for image in used],
    }


def _data(content: Content) -> dict[str, object]:
    """Long lists hold arrays and indexes to keep the file small; `web/plan/plan.js` names them."""
    instance, plan, hosts = content.instance, content.plan, content.plan.activities
    place = {at.name: index for index, at in enumerate(instance.locations)}
    unit = {each.name: index for index, each in enumerate(content.units)}
    activity: dict[str | None, int] = {job.name: at for at, job in enumerate(content.activities)}
    zone = {each.name: index for index, each in enumerate(instance.zones)}
    labels, ticks = content.period_names(), content.period_names("{day} %b")
    by_resource, by_period = cost_breakdown(instance, plan)

    def packed(stay: Stay) -> list[int | None]:
        return [place[stay.location], stay.start, stay.end, activity.get(stay.activity)]

    return {
        "periods": {
            "count": instance.periods,
            "last": content.last_period,
            "labels": labels,
            "ticks": ticks,
        },
        "places": [
            {
                "name": at.name,
                "hostsWork": at.hosts_work,
                "storesIdle": at.stores_idle,
                "rent": at.rent,
                "z": at.z,
                "closed": at.closed,
            }
            for at in instance.locations
        ],
        "zones": [[z.name, [place[name] for name in z.locations], z.per] for z in instance.zones],
        "fills": [
            [
                isinstance(each.holder, Zone),
                (zone if isinstance(each.holder, Zone) else place)[each.holder.name],
                *(each.field, each.measure, each.limit, each.spans),
            ]
            for each in content.fills
        ],
        "separations": [[*rule.between, rule.distance] for rule in instance.separations],
        "pins": [[unit[pin.unit], pin.start, pin.end] for pin in instance.pins],
        "activities": [
            [
                *(a.name, place[hosts[a.name]], a.start, a.end),
                *(needs_text(a), content.place_cost(a), a.tags),
            ]
            for a in content.activities
        ],
        "units": [
            [each.name, each.resource.name, each.resource.tags, list(map(packed, each.stays))]
            for each in content.units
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
