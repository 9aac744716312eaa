"""What was released stays, and what is public is documented."""

import re

import pytest

from docs.pages import tokens
from release.surface import promises, recorded, signature


def test_nothing_that_was_promised_has_gone_or_changed():
    assert sorted(recorded() - promises()) == []


def test_what_is_new_is_recorded():
    assert sorted(promises() - recorded()) == [], "make it private, or run tests/release/surface.py"


@pytest.mark.parametrize(
    ("later", "is_compatible"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, True),
        (lambda a, b=1, d=3, *, c=2: 0, True),
        (lambda a, b=1, *, c=2, d: 0, False),
        (lambda a, d=3, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=5: 0, False),
        (lambda z, b=1, *, c=2: 0, False),
    ],
)
def test_only_an_addition_keeps_a_signatures_lines(later, is_compatible):
    first = set(signature("f", lambda a, b=1, *, c=2: 0))
    assert (first <= set(signature("f", later))) == is_compatible


@pytest.mark.parametrize(
    ("page", "pattern"),
    [
        ("api.md", r"^dsap_rs\.(?:\w+\.)*(\w+)$"),
        ("api.md", r"^dsap_rs\S+ takes (\w+)"),
        ("cli.md", r"^dsap-rs.* (--[\w-]+)"),
    ],
)
def test_the_reference_page_mentions_every_name(page, pattern):
    names = {match[1] for line in promises() if (match := re.match(pattern, line))}
    parts = (part for token in tokens(f"docs/{page}") for part in token.children or ())
    code = " ".join(part.content for part in parts if part.type == "code_inline")
    assert names
    assert sorted(names - set(re.findall(r"[\w-]+", code))) == []
