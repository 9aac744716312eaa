"""Phrases that the commands share."""

from dsap_rs.model import Instance


def amount(cost: float) -> str:
    """A cost at a glance: without the long tail of a Euclidean distance."""
    if abs(cost) < 1:
        return f"{cost:.3g}"
    return f"{cost:.2f}".rstrip("0").removesuffix(".")


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """`1 move` or `2 moves`."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def described(instance: Instance) -> str:
    """An instance's name and size."""
    sizes = [
        counted(len(instance.activities), "activity", "activities"),
        counted(len(instance.resources), "resource"),
        counted(len(instance.locations), "location"),
        counted(instance.periods, "period"),
    ]
    return f"{instance.name}: {', '.join(sizes)}"
