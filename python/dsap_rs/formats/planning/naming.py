"""Makes repeated names distinct."""

from collections import Counter
from collections.abc import Collection

from dsap_rs.formats.names import folded
from dsap_rs.formats.planning.export import Asset, Task


def distinct_names(items: Collection[Task] | Collection[Asset]) -> dict[str, str]:
    """By id, the name alone, or `Pour (A1040)` for every bearer of a repeated name.

    Codes, unlike positions, survive sorting and updates, so an earlier plan still fits.
    """
    names = {item.id: item.name for item in items}
    suffixes = {item.id: item.code for item in items}
    while True:
        bearers = Counter(map(folded, names.values()))
        repeated = [key for key, name in names.items() if bearers[folded(name)] > 1]
        if not repeated:
            return names
        for key in repeated:
            names[key] += f" ({suffixes[key]})"
        # Codes repeat across projects, and a name may already end in another's code.
        suffixes = {key: f"id {number}" for number, key in enumerate(sorted(names), 1)}
