"""Tables of measurements that can be pasted into the docs."""

import re
import sys
from collections.abc import Sequence

from dsap_rs.report.tables import Table, markdown_table


def table(titles: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """The columns after the text are numbers, and align to the right."""
    lined_up = markdown_table(Table("", list(titles), rows, figures_from=text_columns))
    # Without padding, a new measurement changes only its own line of the docs.
    return re.sub(" +", " ", lined_up)


def measured(*cells: str) -> Sequence[str]:
    """A row that took long to measure. It is shown at once, since the table comes last."""
    print(*cells, sep=", ", file=sys.stderr)
    return cells
