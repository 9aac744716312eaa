"""Tables that can be printed a row at a time and pasted into the docs."""


def header(*titles: str, text_columns: int = 1) -> str:
    """The first two lines. The columns after the text are numbers, and align to the right."""
    rules = ["---" if index < text_columns else "---:" for index in range(len(titles))]
    return f"{row(*titles)}\n{row(*rules)}"


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"
