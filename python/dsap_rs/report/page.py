"""Fills a template from `web/`, giving one HTML file that needs no other and no network."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files


@dataclass(frozen=True)
class Figure:
    """A headline figure at the top of a page. It reads as a sentence: `label`, `value`, `note`."""

    label: str
    value: str
    note: str


def amount(value: float) -> str:
    """A number at a glance: with thousands marked, and no long tail of decimals."""
    if abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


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
    import jinja2  # Slow to import, as is markupsafe.
    from markupsafe import Markup

    def inline(*names: str) -> Markup:
        """Styles or scripts as they are; `include` would read their braces as template syntax."""
        web = files("dsap_rs.report") / "web"
        return Markup("\n".join(web.joinpath(name).read_text(encoding="utf-8") for name in names))

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dsap_rs.report", "web"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["inline"] = inline
    environment.filters["amount"] = amount
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    page = environment.get_template(template)
    return page.render(title=title, subtitle=subtitle, figures=figures, data=data, **values)


def framed(page: str) -> str:
    """A page in a frame, which keeps its styles and scripts apart from the notebook's."""
    return (
        '<iframe title="Report" sandbox="allow-scripts" '
        f'style="width:100%;height:780px;border:0" srcdoc="{escape(page)}">'
        "</iframe>"
    )
