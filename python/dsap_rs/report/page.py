"""Fills a template from `web/`, giving one HTML file that needs no other and no network."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from dsap_rs.report.figures import Figure, amount


def render_page(
    template: str,
    *,
    title: str,
    subtitle: str,
    figures: Sequence[Figure],
    data: object,
    **values: object,
) -> str:
    """Fill a template that extends `parts/page.html`. Its scripts find `data` under that name."""
    page = _environment().get_template(template)
    return page.render(title=title, subtitle=subtitle, figures=figures, data=data, **values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("dsap_rs.report", "web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["inline"] = _inline
    environment.filters["amount"] = amount
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _inline(*names: str) -> Markup:
    """Styles or scripts as they are; `include` would read their braces as template syntax."""
    web = files("dsap_rs.report") / "web"
    return Markup("\n".join(web.joinpath(name).read_text(encoding="utf-8") for name in names))
