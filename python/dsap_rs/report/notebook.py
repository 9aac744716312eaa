"""A report as the output of a notebook cell."""

from html import escape

from dsap_rs.report import plan_page, summary
from dsap_rs.report.content import Content

# A notebook stores its outputs, so a huge page would slow every save.
_MOST_MOVES = 50_000


def notebook_html(content: Content) -> str:
    """The page in a frame, under a line of figures for viewers that drop frames."""
    figures = " · ".join(f"{each.label} {each.value}" for each in summary.figures(content))
    line = f"<p><b>{escape(content.instance.name)}</b>: {escape(figures)}</p>"
    if len(content.moves) > _MOST_MOVES:
        call = 'dsap_rs.Report(result).write("plan.html")'
        return f"{line}<p>The page is too large for a notebook; use <code>{call}</code>.</p>"
    return line + framed(plan_page.html(content))


def framed(page: str) -> str:
    """A page in a frame, which keeps its styles and scripts apart from the notebook's."""
    return (
        '<iframe title="Report" sandbox="allow-scripts" '
        f'style="width:100%;height:780px;border:0" srcdoc="{escape(page)}">'
        "</iframe>"
    )
