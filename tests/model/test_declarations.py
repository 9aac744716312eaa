"""What follows from the declared fields: version 2 in JSON, the schemas and the reference page."""

import json
import re
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

from brute_force import optimal_plan
from docs.pages import ROOT
from dsap_rs import (
    Activity,
    Drawing,
    Flow,
    InputError,
    Instance,
    Location,
    Need,
    Pin,
    Plan,
    Resource,
    Separation,
    Stay,
    Zone,
    read,
    read_plan,
    write,
)
from dsap_rs.formats.schema import json_schema
from dsap_rs.model.fields import REQUIRED, declared
from dsap_rs.schedule import Scenario, Schedule, read_schedule
from random_instances import RULES, mixed_instance, tiny_instance

PAGE = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
EXAMPLES = [json.loads(text) for text in re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)]
INSTANCE, PLAN, SITE, SCHEDULE = EXAMPLES[2:]
READERS = {"dsap-instance": read, "dsap-plan": read_plan, "dsap-schedule": read_schedule}
VALIDATORS = {name: Draft202012Validator(json_schema(name[5:])) for name in READERS}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file.json"):
        path = tmp_path / name
        path.write_text(json.dumps(content)) if isinstance(content, dict) else write(content, path)
        return path

    return save


def edited(document, path, value):
    document = inner = json.loads(json.dumps(document))
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return document


@pytest.mark.parametrize("seed", range(24))
def test_a_file_has_its_contents_version_fits_the_schema_and_reads_back(seed, saved):
    instance = mixed_instance(seed) if seed % 4 else tiny_instance(seed)
    for content in filter(None, (instance, optimal_plan(instance))):
        document = json.loads((path := saved(content)).read_text())
        assert document["version"] == content.version
        VALIDATORS[document["format"]].validate(document)
        assert READERS[document["format"]](path) == content


def test_a_file_that_says_version_1_may_use_version_2(saved):
    for document in (INSTANCE, PLAN):
        reader = READERS[document["format"]]
        assert reader(saved(document | {"version": 1})) == reader(saved(document))


def test_a_plan_of_idle_units_keeps_its_version(saved):
    assert read_plan(saved(Plan({}, {"R": [Stay("Hall", 1, 1)]}, 0, version=2))).version == 2


def test_a_schedule_is_version_2_only_if_its_activities_need_it(saved):
    for fields, version in (({}, 1), ({"size": 2}, 2), ({"place_costs": {"Hall": 1}}, 2)):
        schedule = Schedule([0], 1, activities=[Activity("A", 1, 1, **fields)])
        assert json.loads(saved(schedule).read_text())["version"] == version
        assert read_schedule(saved(schedule)) == schedule


@pytest.mark.parametrize(
    ("document", "path", "value"),
    [
        (INSTANCE, ("links",), []),
        (INSTANCE, ("locations", 0, "aliases"), []),
        (INSTANCE, ("activities", 0, "window"), [1, 3]),
        (INSTANCE, ("activities", 0, "workspaces"), []),
        (PLAN, ("starts",), {}),
        (SCHEDULE, ("links",), []),
    ],
)
def test_the_rest_of_version_2_is_refused_by_name(document, path, value, saved):
    with pytest.raises(InputError, match="this release does not support") as caught:
        READERS[document["format"]](saved(edited(document, path, value)))
    assert [fault.path for fault in caught.value.faults] == [path]


@pytest.mark.parametrize(
    ("document", "path", "value"),
    [
        (INSTANCE, ("version",), 3),
        (INSTANCE, ("wait_in_place",), 1),
        (INSTANCE, ("locations", 0, "kind"), "store"),
        (INSTANCE, ("locations", 0, "max_activities"), 1.5),
        (INSTANCE, ("locations", 1, "closed"), [1]),
        (INSTANCE, ("resources", 0, "count"), 0),
        (INSTANCE, ("activities", 0, "resources", 0), 7),
        (INSTANCE, ("activities", 0, "colour"), "red"),
        (INSTANCE, ("activities", 1, "place_costs", "Dock"), -1),
        (INSTANCE, ("flows", 0, "from"), " "),
        (INSTANCE, ("flows", 0, "source"), "Cut"),
        (SITE, ("locations", 1, "limits", "weight"), "much"),
        (SITE, ("locations", 1, "width"), 0),
        (SITE, ("resources", 0, "on_site"), ["last use", 3]),
        (SITE, ("zones", 0, "per"), 0),
        (SITE, ("separations", 0, "between"), ["hot work"]),
        (SITE, ("pins", 0, "end"), "later"),
        (PLAN, ("cost",), None),
        (PLAN, ("activities", "Cut"), 3),
        (PLAN, ("resources", "Hoist", 1, "activity"), 3),
        (PLAN, ("resources", "Hoist", 1, "until"), 3),
        (SCHEDULE, ("starts",), [0, [1]]),
        (SCHEDULE, ("activities", 0, "size"), "big"),
    ],
)
def test_schema_and_reader_find_the_same_mistake(document, path, value, saved):
    wrong = edited(document, path, value)
    [error] = VALIDATORS[document["format"]].iter_errors(wrong)
    assert tuple(error.absolute_path) in (path, path[:-1], (*path, 0))
    with pytest.raises(InputError) as caught:
        READERS[document["format"]](saved(wrong))
    assert [fault.path for fault in caught.value.faults] == [path]


def test_the_repositorys_files_fit_their_schemas():
    folders = (ROOT / "instances", ROOT / "tests" / "release")
    paths = [p for folder in folders for p in folder.rglob("*.json") if p.stat().st_size < 15_000]
    documents = [*EXAMPLES, *(json.loads(path.read_text(encoding="utf-8")) for path in paths)]
    for name, validator in VALIDATORS.items():
        validator.check_schema(validator.schema)
        fitting = [validator.is_valid(each) for each in documents if each.get("format") == name]
        assert len(fitting) > 3
        assert all(fitting)


def test_there_are_three_schemas():
    with pytest.raises(InputError, match="choose instance, plan, schedule"):
        json_schema("shop")


@pytest.mark.parametrize(
    "kind",
    [
        Instance,
        Location,
        Resource,
        Activity,
        Need,
        Flow,
        Zone,
        Separation,
        Pin,
        Drawing,
        Plan,
        Stay,
        Schedule,
        Scenario,
    ],
)
def test_the_reference_page_has_each_field_as_it_is_declared(kind):
    title = "Top level" if kind is Instance else kind.__name__
    section = PAGE.split(f"## {title}\n")[1].split("\n#")[0]
    rows = re.findall(r"^\| `(\w+)` \|(.*?)\|(.*?)\|(.*)\|$", section, re.MULTILINE)
    fields = [field for name, field in declared(kind).items() if name != "version"]
    assert [key for key, *_ in rows] == [field.key for field in fields]
    for (_, default, version, content), field in zip(rows, fields, strict=True):
        assert content.strip().startswith(field.description)
        assert (version.strip()[:1] or "1") == str(field.version)
        assert (not default.strip()) == (field.default is REQUIRED)
        if isinstance(field.default, str | int) and field.default != "unnamed":
            assert default.strip() == f"`{json.dumps(field.default)}`"


def test_a_schedule_on_a_site_keeps_every_rule_of_both(saved):
    whole, notes = read(saved(INSTANCE)), []
    work = {key: INSTANCE[key] for key in ("name", "activities", "flows")}
    schedule = {"format": "dsap-schedule", "starts": [], "objective": 0, "resources": ["Hoist"]}
    site = saved(whole, "site.json")
    assert read(saved(schedule | work), site=site, on_note=notes.append) == whole
    assert notes == []
    unlinked = read(saved(schedule | work | {"flows": []}), site=site, on_note=notes.append)
    assert unlinked == replace(whole, flows=())
    assert notes == ["left out the site's flows: they are between activities of its own"]
    respelt = edited(schedule | work, ("activities", 1, "place_costs"), {"dock ": 20})
    assert read(saved(respelt), site=site, on_note=notes.append) == whole
    with pytest.raises(InputError, match=r"flows\[0\]: unknown activity 'Cat'"):
        read(saved(edited(schedule | work, ("flows", 0, "to"), "Cat")), site=site, on_note=print)
    plain = saved(replace(whole, wait_in_place=False, flows=()), "site.json")
    assert read(saved(schedule | work | {"wait_in_place": True}), site=plain) == whole


@pytest.mark.parametrize("holder", ["site", "schedule", "both"])
@pytest.mark.parametrize("seed", range(2, 40, 5))
def test_the_sites_rules_may_stand_in_the_site_or_in_the_schedule(seed, holder, saved):
    whole = mixed_instance(seed)
    document = json.loads(saved(whole).read_text())
    rules = ("zones", "separations", "pins", "drawing")
    site = {k: v for k, v in document.items() if holder != "schedule" or k not in rules}
    left_out = ("locations", "distances", *rules * (holder == "site"))
    schedule = {key: value for key, value in document.items() if key not in left_out}
    schedule |= {"format": "dsap-schedule", "starts": [], "objective": 0}
    assert read(saved(schedule), site=saved(site, "site.json"), on_note=print) == whole


@pytest.mark.parametrize("rule", RULES)
def test_a_classic_folder_refuses_each_rule_by_name(rule, tmp_path):
    with pytest.raises(InputError, match=f"cannot hold (the |the kind ')?{rule}"):
        write(tiny_instance(1, [rule]), tmp_path / "classic")
