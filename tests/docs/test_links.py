"""Relative links lead to a file, and to a heading if they name one."""

import re
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import pytest

from docs.pages import PAGES, ROOT, tokens


def links(page):
    parts = (part for token in tokens(page) for part in token.children or ())
    return [link for part in parts if (link := part.attrGet("href") or part.attrGet("src"))]


def anchors(page):
    """As GitHub makes them: a heading that comes again gets a number."""
    names = []
    for opening, heading in pairwise(tokens(page)):
        if opening.type == "heading_open":
            text = "".join(part.content for part in heading.children).lower()
            names.append(re.sub(r"[^\w\- ]", "", text).replace(" ", "-"))
    return {f"{name}-{n}" if n else name for name in names for n in range(names.count(name))}


def is_broken(page, link):
    url = urlsplit(link)
    if url.scheme:
        return False
    target = (ROOT / page).parent / unquote(url.path) if url.path else ROOT / page
    if url.fragment and target.suffix == ".md" and target.exists():
        return unquote(url.fragment) not in anchors(target)
    return not target.exists()


@pytest.mark.parametrize("page", PAGES)
def test_no_link_is_broken(page):
    assert [link for link in links(page) if is_broken(page, link)] == []


def test_a_broken_link_would_be_noticed():
    assert {"docs/cli.md", "docs/images/report.png"} <= set(links("README.md"))
    assert not is_broken("README.md", "docs/cli.md#exit-codes")
    assert is_broken("README.md", "docs/cli.md#exit-code")
    assert is_broken("docs/cli.md", "README.md")
