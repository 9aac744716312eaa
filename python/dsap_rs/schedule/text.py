"""Tables as plain text."""

from dsap_rs.report.figures import amount
from dsap_rs.report.tables import Table


def table_lines(table: Table) -> list[str]:
    """The header, a rule and the rows, with numbers to the right."""
    from rich.cells import cell_len

    columns = []
    for heading, *cells in zip(table.header, *table.rows, strict=True):
        is_numeric = any(isinstance(cell, int | float) for cell in cells)
        texts = [_text(cell) for cell in (heading, *cells)]
        width = max(map(cell_len, texts))
        texts.insert(1, "-" * width)
        gaps = ((text, " " * (width - cell_len(text))) for text in texts)
        columns.append([gap + text if is_numeric else text + gap for text, gap in gaps])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]


def _text(cell: object) -> str:
    if isinstance(cell, int | float):
        return amount(cell)
    return "" if cell is None else " ".join(str(cell).split())
