"""The JSON formats: round trips, published files and bad input."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dsap_rs import (
    Activity,
    InputError,
    Instance,
    Location,
    Need,
    Plan,
    Resource,
    Stay,
    check,
    read,
    read_plan,
    write,
)

quick = settings(max_examples=40, derandomize=True, deadline=None, database=None)
names = st.text(min_size=1, max_size=5).filter(str.strip)
amounts = st.integers(0, 3) | st.floats(0, 1e6)
periods = st.integers(1, 9)


@st.composite
def instances(draw):
    bay, yard, tool, job = draw(st.lists(names, min_size=4, max_size=4, unique=True))

    def maybe(value):
        return draw(st.sampled_from([None, value]))

    locations = [
        Location(bay, "workspace", draw(amounts), -1, closed=maybe([[1, 1]]) or []),
        Location(yard, "depot", 0, 0, capacity=maybe(draw(amounts))),
    ]
    count, size, rate, fee = draw(st.tuples(st.integers(2, 3), amounts, amounts, amounts))
    resource = Resource(
        tool,
        count,
        size=size,
        cost_per_distance=rate,
        cost_per_move=fee,
        origin=maybe(yard),
        on_site=maybe((2, 3)),
        depots=maybe([]),
    )
    needs = maybe([Need(tool, draw(st.integers(1, 2)), start=maybe(3), end=maybe(3))]) or []
    return Instance(
        locations,
        [resource],
        [Activity(job, 2, 3, needs, workspaces=maybe([bay]))],
        name=draw(names),
        period_labels=maybe(["Mon", "Tue", "Wed"]),
        distances=maybe([[0, draw(amounts)], [draw(amounts), 0]]),
        metric=maybe("euclidean") or "manhattan",
        idle_moves=draw(st.booleans()),
    )


plans = st.builds(
    Plan,
    st.dictionaries(names, names, max_size=2),
    st.dictionaries(names, st.lists(st.builds(Stay, names, periods, periods)), max_size=2),
    amounts,
    instance=names,
    status=st.sampled_from(["feasible", "optimal"]),
    lower_bound=st.none() | amounts,
)


@quick
@given(instance=instances(), plan=plans)
def test_round_trip(tmp_path_factory, instance, plan):
    path = tmp_path_factory.mktemp("round-trip") / "file.json"
    write(instance, path)
    assert read(path) == instance
    write(plan, path)
    assert read_plan(path) == plan


def test_sites_survive_a_round_trip(published, tmp_path):
    sites = [read(path, on_note=print) for path in (published.parent / "sites").glob("*.json")]
    assert len(sites) >= 11
    for site in sites:
        write(site, tmp_path / "copy.json")
        assert read(tmp_path / "copy.json", on_note=print) == site


def test_layout_is_one_item_a_line_without_defaults(published, tmp_path):
    original = published / "mckendall-p01.json"
    write(read(original), tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_text() == original.read_text()


@pytest.mark.parametrize(("name", "cost"), [("costa-example", 16), ("silva-example", 22)])
def test_published_plans(published, name, cost):
    plan = read_plan(published / f"{name}.plan.json")
    assert check(read(published / f"{name}.json"), plan) == cost


def test_documented_example(pytestconfig, tmp_path):
    page = (pytestconfig.rootpath / "docs" / "formats.md").read_text(encoding="utf-8")
    examples = re.findall(r"```json\n(.*?)```", page, re.DOTALL)
    for instance, plan, cost in ((*examples[:2], 46), (*examples[2:4], 16)):
        (tmp_path / "instance.json").write_text(instance)
        (tmp_path / "plan.json").write_text(plan)
        assert check(read(tmp_path / "instance.json"), read_plan(tmp_path / "plan.json")) == cost


def problems_after_edit(reader, source, tmp_path, old, new):
    path = tmp_path / "edited.json"
    path.write_text(source.read_text().replace(old, new, 1))
    with pytest.raises(InputError) as caught:
        reader(path)
    assert all(problem.startswith(f"{path}: ") for problem in caught.value.problems)
    return caught.value.problems


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('"capacity"', '"capacty"', "('D1'): unknown field 'capacty'; did you mean 'capacity'?"),
        ('"periods"', '"zzz"', "unknown field 'zzz'; the fields are locations,"),
        ('"R6", "R7"', '{"name": "R6", "cont": 1}', "('A1'): resources[0]: unknown field 'cont'"),
        ('"start": 1, ', "", "activities[0] ('A1'): start is missing"),
        ('"x": 1', '"x": 1, "x": 2', "locations[1] ('W2'): duplicate key 'x'"),
        ('"periods": 10', '"periods": 10, "periods": 11', "duplicate key 'periods'"),
        ('"x": 1', '"x": NaN', "locations[1] ('W2'): x must be a finite number"),
        ('"x": 1', '"x": 1e999', "x must be a finite number"),
        ('"x": 1', '"x": ' + "9" * 5000, "a number is too long"),
        ('"W1"', r'"\ud800"', "name must be text"),
        ('{"name": "R1"},', '{"name": "R1"}, [],', "resources[1]: [] is no resource"),
        ('"version": 1', '"version": 3', "this is dsap-instance version 3"),
        ('"version": 1', '"version": true', "version must be 1 or 2, not True"),
        ('"dsap-instance"', '"dsap-plan"', "this is a plan, but an instance is expected"),
        ('"dsap-instance"', "[]", "format must be 'dsap-instance'"),
        ('"periods": 10,', '"periods": 10', "line 6, column 3: not valid JSON"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_instance(published, tmp_path, old, new, expected):
    [problem] = problems_after_edit(read, published / "mckendall-p01.json", tmp_path, old, new)
    assert expected in problem


def test_wrong_keys_and_wrong_values_come_together(published, tmp_path):
    edit = ('"start": 1', '"colour": "red", "start": 3')
    assert len(problems_after_edit(read, published / "mckendall-p01.json", tmp_path, *edit)) == 2


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('"cost": 16,', "", "cost is missing"),
        ('"A2": "W1"', '"A1": "W1"', "activities: duplicate key 'A1'"),
        ('"R2"', '"R1"', "resources: duplicate key 'R1'"),
        ('"end": 2', '"end": 2, "ends": 2', "resources['R1'][0]: unknown field 'ends'"),
        ('"dsap-plan"', '"dsap-instance"', "this is an instance, but a plan is expected"),
    ],
)
def test_bad_plan(published, tmp_path, old, new, expected):
    source = published / "costa-example.plan.json"
    [problem] = problems_after_edit(read_plan, source, tmp_path, old, new)
    assert expected in problem


@pytest.mark.parametrize(
    ("text", "expected"),
    [("", "is empty"), ("[1]", "is a JSON object"), ("[" * 100_000, "levels of nesting")],
    ids=["empty", "list", "deep"],
)
def test_file_without_an_object(tmp_path, text, expected):
    (tmp_path / "odd.json").write_text(text)
    with pytest.raises(InputError, match=expected):
        read(tmp_path / "odd.json")


def test_letter_case_and_spaces_in_fields_and_keywords(tmp_path):
    text = """{"metric": "euclidean", "resources": ["Jack"],
        "locations": [{"name": "Bay", "kind": "workspace", "x": 0, "y": 0}],
        "activities": [{"name": "A", "start": 1, "end": 1, "resources": [{"name": "Jack"}]}]}"""
    path = tmp_path / "site.json"
    path.write_text(text)
    clean = read(path)
    for word in ("metric", "euclidean", "resources", "name", "kind", "workspace"):
        text = text.replace(f'"{word}"', f'" {word.title()} "')
    path.write_text(text)
    assert read(path) == clean
