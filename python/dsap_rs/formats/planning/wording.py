"""Phrases for the notes about a planning file."""

from collections.abc import Mapping


def counted(number: int, noun: str) -> str:
    """`1 task` or `3 tasks`."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def tally(numbers: Mapping[str, int]) -> str:
    """`2 milestones, 1 summary task`, from nouns and their numbers."""
    return ", ".join(counted(number, noun) for noun, number in sorted(numbers.items()) if number)
