"""Phrases that the commands share."""

from dsap_rs.model import Instance
from dsap_rs.model.wording import counted


def amount(cost: float) -> str:
    """A cost at a glance: without the long tail of a Euclidean distance."""
    if abs(cost) < 1:
        return f"{cost:.3g}"
    return f"{cost:.2f}".rstrip("0").removesuffix(".")


def described(instance: Instance) -> str:
    """An instance's name and size."""
    sizes = [
        counted(len(instance.activities), "activity", "activities"),
        counted(len(instance.resources), "resource"),
        counted(len(instance.locations), "location"),
        counted(instance.periods, "period"),
    ]
    return f"{instance.name}: {', '.join(sizes)}"
