"""The headline figures at the top of a page."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """Reads as a sentence: `label`, `value`, `note`."""

    label: str
    value: str
    note: str


def amount(value: float) -> str:
    """A number at a glance: with thousands marked, and no long tail of decimals."""
    if abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").removesuffix(".")
