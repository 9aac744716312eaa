"""A table, and its one renderer for the terminal and for Markdown, which is Rich."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from dsap_rs.report.page import amount

Cell = str | float | datetime | None
# Stands for a space at which a cell must not wrap. Rich wraps even at a no-break space.
NO_BREAK = "\ufdd0"
_MARKDOWN_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")


@dataclass(frozen=True)
class Table:
    """Rows under a header. Columns with numbers align right, as do all from `figures_from` on."""

    name: str
    header: list[str]
    rows: Sequence[Sequence[Cell]]
    figures_from: int | None = None


def text_lines(table: Table, width: int | None = None) -> list[str]:
    """The header, a rule and the rows, wrapped to `width`. If words do not fit, they stick out."""
    return _render(table, width, markdown=False)


def markdown_table(table: Table) -> str:
    """The table in GitHub's Markdown, with its columns lined up."""
    return "\n".join(_render(table, None, markdown=True))


def markdown_text(text: str) -> str:
    """`text` on one line, with escapes for all that Markdown would take for markup."""
    return _MARKDOWN_MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _render(table: Table, width: int | None, *, markdown: bool) -> list[str]:
    import rich.box  # Rich is slow to import.
    import rich.table
    from rich.cells import cell_len
    from rich.console import Console

    rows = [[_text(cell, markdown=markdown) for cell in row] for row in (table.header, *table.rows)]
    columns = list(zip(*rows, strict=True))
    widths = [max(1 + markdown, *map(cell_len, column)) for column in columns]
    if width is not None:
        # Rich would cut words to fit, so narrow the columns here, never below their longest word.
        least = [max(map(cell_len, " ".join(column).split(" "))) for column in columns]
        while sum(widths) + 2 * (len(widths) - 1) > width and widths != least:
            widths[max(range(len(widths)), key=lambda at: widths[at] - least[at])] -= 1
    grid = rich.table.Table.grid(padding=(0, 2))
    if markdown:
        grid = rich.table.Table(box=rich.box.MARKDOWN, show_header=False)
    rules = []
    for index, size in enumerate(widths):
        is_right = table.figures_from is not None and index >= table.figures_from
        is_right = is_right or any(isinstance(row[index], int | float) for row in table.rows)
        grid.add_column(justify="right" if is_right else "left", width=size)
        rules.append((":" if is_right and markdown else "").rjust(size, "-"))
    for row in (rows[0], rules, *rows[1:]):
        grid.add_row(*row)
    console = Console(file=io.StringIO(), width=10**6, markup=False, emoji=False)
    lines = console.render_lines(grid, pad=False)
    texts = ("".join(part.text for part in line).replace(NO_BREAK, " ").rstrip() for line in lines)
    return [text for text in texts if text]


def _text(cell: Cell, *, markdown: bool) -> str:
    if isinstance(cell, int | float):
        return amount(cell)
    text = "" if cell is None else " ".join(str(cell).split())
    return markdown_text(text) if markdown else text
