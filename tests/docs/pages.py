"""The documentation's pages, and their parts."""

from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [
    path.relative_to(ROOT).as_posix()
    for pattern in ("README.md", "docs/**/*.md", "instances/README.md")
    for path in sorted(ROOT.glob(pattern))
]


def tokens(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    return MarkdownIt("commonmark").enable("table").parse(text)


def blocks(page):
    """The language and the text of each code block."""
    return [(token.info.strip(), token.content) for token in tokens(page) if token.type == "fence"]


def tables(page):
    """Each table, as rows of text."""
    found, previous = [], None
    for token in tokens(page):
        if token.type == "table_open":
            found.append([])
        elif token.type == "tr_open":
            found[-1].append([])
        elif previous in ("th_open", "td_open"):
            found[-1][-1].append(token.content)
        previous = token.type
    return found
