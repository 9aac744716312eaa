import math
import random

import pytest

import dsap_rs
from planning_files import at, needs, p6, p6_task, p6_use, spans

MIXED = p6(
    [p6_task(1, "Lift"), p6_task(2, "Weld"), p6_task(3, "Approve")],
    [p6_use(1), p6_use(2, 2, 2.2), p6_use(2, 3, 900)],
)


def test_equipment_is_the_default_and_other_tasks_need_no_workspace(read):
    assert needs(read(MIXED)) == {"Lift": [("Crane", 1, 1, 1)]}
    assert "2 tasks without equipment" in read.notes
    assert "1 labour assignment, 1 material assignment; --resources" in read.notes


def test_units_round_up_and_material_is_one_lot(read):
    instance = read(MIXED, resources="labour,material")
    assert needs(instance) == {"Weld": [("Steel", 1, 1, 1), ("Welder", 3, 1, 1)]}
    assert "1 with fractional units, rounded up; 1 with material, taken as one lot" in read.notes


@pytest.mark.parametrize(
    ("units", "count"),
    [([0.8, 1.03], 2), ([0.5, 0.5], 1), ([0.33333334] * 3, 1), ([""], 1), ([0], 1), ([1e-9], 1)],
)
def test_assignments_of_one_resource_add_up_first(read, units, count):
    instance = read(p6([p6_task(1, "Dig")], [p6_use(1, 1, each) for each in units]))
    assert needs(instance) == {"Dig": [("Crane", count, 1, 1)]}


def test_assignment_dates_are_kept_within_the_task(read):
    uses = [
        p6_use(1, 1, restart_date=at(4), reend_date=at(20)),
        p6_use(1, 2, restart_date=at(20), reend_date=at(21)),
    ]
    instance = read(p6([p6_task(1, "Build", 1, 9)], uses), resources="equipment,labour")
    assert needs(instance) == {"Build": [("Crane", 1, 2, 2), ("Welder", 1, 1, 2)]}
    assert "1 with dates beyond the task's" in read.notes
    assert "1 with no time within the task" in read.notes


@pytest.mark.parametrize("seed", range(10))
def test_needs_and_pools_match_a_count_day_by_day(read, seed):
    draw = random.Random(seed)
    bookings = [
        (task, draw.randint(1, 9) / 4, *sorted(draw.sample(range(1, 13), 2)))
        for task in (1, 1, 1, 2, 2, 2)
    ]
    uses = [p6_use(t, 1, u, restart_date=at(a), reend_date=at(b)) for t, u, a, b in bookings]
    instance = read(p6([p6_task(1, "1", 1, 12), p6_task(2, "2", 1, 12)], uses))

    def demand(task, day):
        return math.ceil(sum(u for t, u, a, b in bookings if t == task and a <= day < b))

    for period, label in enumerate(instance.period_labels, 1):
        for name, wanted in needs(instance).items():
            units = sum(count for _, count, first, last in wanted if first <= period <= last)
            assert units == demand(int(name), int(label[8:10]))
    assert instance.resources[0].count == max(demand(1, d) + demand(2, d) for d in range(1, 13))


def test_the_resources_table_adds_to_the_schedule(read, tmp_path):
    site = tmp_path / "site"
    site.mkdir()
    (site / "locations.csv").write_text("name,kind,x,y\nBay,workspace,0,0\nYard,depot,0,5\n")
    (site / "resources.csv").write_text("name,count,size,cost_per_move\ncrane,2,4,50\n")
    assert read(MIXED, site=site).resources == (
        dsap_rs.Resource("Crane", 2, size=4, cost_per_move=50),
    )


def test_a_schedule_is_solved(read):
    tasks = [p6_task(1, "Lift"), p6_task(2, "Weld", 3, 4), p6_task(3, "Set", 5, 6)]
    text = p6(tasks, [p6_use(1), p6_use(2, 2), p6_use(3)])
    instance = read(text, resources="equipment,labour")
    # Each of the two goes between Bay 1 and the yard twice, at 5 a trip.
    assert dsap_rs.Solver(instance, threads=1).run(iterations=200).cost == 20


def test_repeated_names_do_not_depend_on_order_or_filter(read):
    tasks = [p6_task(1, "Pour"), p6_task(2, "POUR"), p6_task(3, "Pour"), p6_task(4, "Cure")]
    uses = [p6_use(1), p6_use(2), p6_use(3, 2), p6_use(4)]
    assert set(spans(read(p6(tasks, uses)))) == {"Pour (A1)", "POUR (A2)", "Cure"}
    assert "made 2 repeated names distinct" in read.notes
    assert read(p6(tasks[::-1], uses[::-1])) == read(p6(tasks, uses))
    assert list(spans(read(p6(tasks, uses), resources="labour"))) == ["Pour (A3)"]


def test_names_are_distinct_even_if_codes_are_not(read):
    tasks = [p6_task(key, "Pour", task_code="X") for key in (1, 2)] + [p6_task(3, "Pour (X)")]
    assert len(spans(read(p6(tasks, [*map(p6_use, (1, 2, 3))])))) == 3


def test_resources_of_one_name_stay_apart(read):
    cranes = [
        {"rsrc_id": n, "rsrc_name": "Crane", "rsrc_short_name": f"C{n}", "rsrc_type": "RT_Equip"}
        for n in (1, 2)
    ]
    instance = read(p6([p6_task(1, "Lift")], [p6_use(1, 1), p6_use(1, 2)], RSRC=cranes))
    assert [each.name for each in instance.resources] == ["Crane (C1)", "Crane (C2)"]


def test_tasks_without_dates_or_duration_are_named(read):
    tasks = [
        p6_task(1, "Lift"),
        p6_task(2, "Someday", target_end_date=""),
        p6_task(3, "Blink", target_end_date=at(1)),
    ]
    assert list(spans(read(p6(tasks, [*map(p6_use, (1, 2, 3))])))) == ["Lift"]
    assert "1 task without dates: 'Someday'" in read.notes
    assert "1 task without duration: 'Blink'" in read.notes
    [problem] = read.problems(p6(tasks, [p6_use(2)]))
    assert "schedule the project" in problem


def test_problems_of_the_site_and_the_schedule_come_together(read):
    no_site, backwards = read.problems(p6([p6_task(1, "Lift", 5, 2)], [p6_use(1)]), site=None)
    assert "--site" in no_site
    assert backwards.startswith("table TASK, line 12 ('Lift'): it finishes on 2027-03-02 17:00")


def several(**second):
    projects = [{"proj_id": n, "proj_short_name": code} for n, code in enumerate("NSE", 1)]
    projects[1] |= second
    names = [{"proj_id": 2, "proj_node_flag": "Y", "wbs_name": "South, hall"}]
    tasks = [p6_task(1, "North job"), p6_task(2, "South job", proj_id=2)]
    return p6(tasks, [p6_use(1), p6_use(2)], PROJECT=projects, PROJWBS=names)


@pytest.mark.parametrize(
    ("project", "jobs"),
    [("n", ["North job"]), ("south, hall", ["South job"]), ("N, 2", ["North job", "South job"])],
)
def test_projects_are_chosen_by_code_name_or_number(read, project, jobs):
    assert list(spans(read(several(), project=project))) == jobs


@pytest.mark.parametrize(
    ("project", "cause"), [(None, "2 projects"), ("E", "has no tasks"), ("W", "not in the file")]
)
def test_an_open_choice_of_project_names_the_choices(read, project, cause):
    [problem] = read.problems(several(), project=project)
    assert cause in problem
    assert "--project" in problem
    assert problem.endswith("'N' (1 task), 'S' (1 task)")


@pytest.mark.parametrize("mark", [{"orig_proj_id": 1}, {"export_flag": "N"}])
def test_baselines_and_linked_projects_are_no_rivals(read, mark):
    assert list(spans(read(several(**mark)))) == ["North job"]
    assert "took 'N', with 1 task" in read.notes


def coded(*texts):
    """Tasks 1 and 3 have the activity code Area, and the first few the user field Place."""
    code = {"actv_code_id": 7, "actv_code_type_id": 5}
    return p6(
        [p6_task(key, name) for key, name in enumerate(["Lift", "Set", "Paint"], 1)],
        [p6_use(1), p6_use(2)],
        ACTVTYPE=[{"actv_code_type_id": 5, "actv_code_type": "Area"}],
        ACTVCODE=[code | {"short_name": "B2", "actv_code_name": "Bay 2"}],
        TASKACTV=[code | {"task_id": key} for key in (1, 3)],
        UDFTYPE=[{"udf_type_id": 4, "table_name": "TASK", "udf_type_label": "Place"}],
        UDFVALUE=[{"udf_type_id": 4, "fk_id": n, "udf_text": t} for n, t in enumerate(texts, 1)],
    )


def test_a_task_that_names_a_workspace_takes_it_even_without_resources(read):
    instance = read(coded("Bay 1"), workspace_field="area")
    allowed = {each.name: each.workspaces for each in instance.activities}
    assert allowed == {"Lift": ("Bay 2",), "Paint": ("Bay 2",), "Set": None}


def test_a_user_field_lists_workspaces(read):
    instance = read(coded("bay 1, BAY 2", "Hall, east; Bay 1"), workspace_field="Place")
    allowed = [each.workspaces for each in instance.activities]
    assert allowed == [("Bay 1", "Bay 2"), ("Hall, east", "Bay 1")]


def test_unknown_workspaces_and_fields_are_errors(read):
    typo, depot = read.problems(coded("Bay1", "Bay1", "Yard"), workspace_field="Place")
    assert "line 12 ('Lift') and 1 other task" in typo
    assert "did you mean 'Bay 1'?" in typo
    assert "unknown workspace 'Yard'" in depot
    [problem] = read.problems(coded("Bay 1"), workspace_field="Zone")
    assert problem.endswith("choose from 'Area', 'Place'")


def test_the_choice_of_projects_shows_which_have_no_resources(read):
    projects = [{"proj_id": 1, "proj_short_name": "OUT"}, {"proj_id": 2, "proj_short_name": "BID"}]
    tasks = [p6_task(1, "Lift"), p6_task(2, "Quote", proj_id=2)]
    [problem] = read.problems(p6(tasks, [p6_use(1)], PROJECT=projects))
    assert problem.endswith("'OUT' (1 task), 'BID' (1 task, no resources)")
