"""Phrases for the notes about a planning file."""

from collections.abc import Mapping

from dsap_rs.model.wording import counted


def tally(numbers: Mapping[str, int]) -> str:
    """`2 milestones, 1 summary task`, from nouns and their numbers."""
    return ", ".join(counted(number, noun) for noun, number in sorted(numbers.items()) if number)
