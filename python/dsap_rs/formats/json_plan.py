"""The `dsap-plan` JSON format."""

from functools import partial
from pathlib import Path

from dsap_rs.formats import atomic
from dsap_rs.formats.json_document import PLAN_FORMAT, Document, block, document_text, encode, tidy
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model import Plan, Stay


def read(path: Path, options: ReadOptions) -> Plan:
    """Read a plan."""
    document = Document(path, PLAN_FORMAT, options)
    units = document.fields.get("resources")
    document.report_repeats(document.fields.get("activities"), "activities: ")
    document.report_repeats(units, "resources: ")
    for unit, stays in units.items() if isinstance(units, dict) else ():
        if isinstance(stays, list):
            for index, stay in enumerate(stays):
                tidy(stay)
                stays[index] = document.part(Stay, stay, partial(_stay_place, unit, index))
    return document.whole(Plan)


def write(plan: Plan, path: Path) -> None:
    """Write a plan, with one activity or unit a line."""
    fields = {
        key: encode(getattr(plan, key)) for key in ("instance", "status", "cost", "lower_bound")
    }
    fields["activities"] = block(
        (f"{encode(name)}: {encode(place)}" for name, place in plan.activities.items()), "{}"
    )
    fields["resources"] = block(
        (f"{encode(unit)}: {_stays_text(stays)}" for unit, stays in plan.resources.items()), "{}"
    )
    atomic.write_texts({path: document_text(PLAN_FORMAT, fields)})


def _stay_place(unit: str, index: int) -> str:
    return f"resources[{unit!r}][{index}]"


def _stays_text(stays: tuple[Stay, ...]) -> str:
    return encode([{"location": s.location, "start": s.start, "end": s.end} for s in stays])
