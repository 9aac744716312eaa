"""The `dsap-schedule` JSON format: an instance without locations, and the starts behind it."""

from dataclasses import asdict
from pathlib import Path

from dsap_rs.formats import atomic
from dsap_rs.formats.assembly import assemble
from dsap_rs.formats.dated import DatedNeed
from dsap_rs.formats.draft import Draft, Entry
from dsap_rs.formats.json_document import (
    SCHEDULE_FORMAT,
    Document,
    block,
    document_text,
    encode,
    stated_fields,
)
from dsap_rs.formats.json_instance import activity_fields, build_work
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.site import on_site, read_site
from dsap_rs.model import Instance, Resource
from dsap_rs.model.schedule import Scenario, Schedule
from dsap_rs.model.wording import item_place

# They matter only once the schedule has a site.
_INSTANCE_SETTINGS = ("periods", "period_labels", "distances", "metric", "idle_moves")


def read(path: Path, options: ReadOptions) -> Schedule:
    """Read a schedule. One without a name takes the file's."""
    return _build(Document(path, SCHEDULE_FORMAT, options), path.stem)[0]


def on_its_site(document: Document, default_name: str, options: ReadOptions) -> Instance:
    """The instance in which a schedule takes place on `options.site`."""
    options.refuse_all_but(("site", "date_order", "decimal_mark", "encoding"), "a schedule")
    schedule, settings = _build(document, default_name)
    draft = Draft(settings)
    for index, pool in enumerate(schedule.resources):
        draft.resources.append(Entry(_pool_fields(pool), item_place("resources", index, pool.name)))
    for index, job in enumerate(schedule.activities):
        needs = [DatedNeed(need.name, need.count, need.start, need.end) for need in job.resources]
        fields = stated_fields(job) | {"resources": needs}
        draft.activities.append(Entry(fields, item_place("activities", index, job.name)))
    return assemble(on_site(draft, read_site(options), options), options)


def write(schedule: Schedule, path: Path) -> None:
    """Write a schedule, with one resource or activity a line."""
    keys = ["name", "status", "objective", "lower_bound", "starts"]
    keys += ["capacities"] * (schedule.capacities is not None)
    fields = {key: encode(getattr(schedule, key)) for key in keys}
    if schedule.scenarios:
        fields["scenarios"] = block(map(encode, map(asdict, schedule.scenarios)), "[]")
    if schedule.activities:
        fields["periods"] = encode(max(activity.end for activity in schedule.activities))
    fields["resources"] = block(map(encode, map(_pool_fields, schedule.resources)), "[]")
    fields["activities"] = block(map(encode, map(activity_fields, schedule.activities)), "[]")
    atomic.write_texts({path: document_text(SCHEDULE_FORMAT, fields)})


def _build(document: Document, default_name: str) -> tuple[Schedule, Entry]:
    fields = document.fields
    settings = {key: fields.pop(key) for key in _INSTANCE_SETTINGS if key in fields}
    settings["name"] = fields.setdefault("name", default_name)
    document.parts("scenarios", Scenario)
    build_work(document)
    return document.whole(Schedule), Entry(settings)


def _pool_fields(pool: Resource) -> dict[str, object]:
    """The count is stated even if it is 1, so that no site's count replaces it."""
    return {"name": pool.name, "count": pool.count} | stated_fields(pool)
