import pytest

from planning_files import at, needs, p6, p6_task, p6_use, spans

LIFT = p6([p6_task(1, "Grúa móvil"), p6_task(2, "Set", 3, 4)], [p6_use(1, 1, 1.5), p6_use(2)])

RESAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: text.replace("\n", "\n\n\t\t\n"),
    "padded rows": lambda text: text.replace("\n", "\t\t\n"),
    "stray spaces": lambda text: text.replace("\t", " \t ").replace("\n", " \n "),
    "decimal commas": lambda text: text.replace("1.5", "1,5"),
    "letter case": lambda text: text.replace("TASK", "task").replace("_id", "_ID"),
    "lower-case codes": lambda text: text.replace("TT_Task", "tt_task"),
    "a title": lambda text: f"Outage 2027\n\n{text}",
    "a name over two lines": lambda text: text.replace("Grúa ", "Grúa\n"),
    "seconds": lambda text: text.replace(":00", ":00:00"),
    "foreign bytes in a note": lambda text: text.encode().replace(
        b"%E", b"%T\tTASKMEMO\n%F\tmemo\n%R\t\x81\x00\xff\n\x8d more\n%E"
    ),
}


@pytest.mark.parametrize("way", RESAVED)
def test_a_resaved_file_reads_the_same(read, way):
    instance = read(RESAVED[way](LIFT))
    assert needs(instance) == {"Grúa móvil": [("Crane", 2, 1, 1)], "Set": [("Crane", 1, 2, 2)]}
    assert instance.period_labels == (at(1), at(3))


def test_currency_signs_do_not_hide_a_cyrillic_code_page(read):
    signs = [{"curr_symbol": sign} for sign in "€¤§"]
    data = p6([p6_task(1, "Монтаж")], [p6_use(1)], CURRTYPE=signs).encode("cp1251")
    assert list(spans(read(data))) == ["Монтаж"]
    assert "cp1251" in read.notes
    assert list(spans(read(data, encoding="cp1252"))) == ["Ìîíòàæ"]


def test_doubled_quotation_marks_are_single(read):
    assert list(spans(read(p6([p6_task(1, '6"" pipe')], [p6_use(1)])))) == ['6" pipe']


def test_actual_dates_win_then_remaining_then_planned_then_early(read):
    columns = ["act_start_date", "restart_date", "target_start_date", "early_start_date"]
    for best in range(4):
        dates = {c: at(day + 1) if day >= best else "" for day, c in enumerate(columns)}
        instance = read(p6([p6_task(1, "Lift", last=9) | dates], [p6_use(1)]))
        assert instance.period_labels == (at(best + 1),)


def test_an_overrun_keeps_the_workspace(read):
    late = p6_task(1, "Late", act_start_date=at(1), reend_date=at(4))
    done = p6_task(2, "Done", 1, 9, act_end_date=at(2), reend_date=at(9))
    instance = read(p6([late, done, p6_task(3, "Next", 3, 5)], crane_on(1, 2, 3)))
    assert spans(instance) == {"Done": (1, 1), "Late": (1, 2), "Next": (2, 2)}


def test_a_finish_at_the_midnight_before_the_start_means_that_day(read):
    tasks = [p6_task(1, "Lift", act_end_date=at(1, 0)), p6_task(2, "Set", 2, 3)]
    assert spans(read(p6(tasks, crane_on(1, 2)))) == {"Lift": (1, 1), "Set": (2, 2)}


def test_the_remaining_rate_counts_until_the_work_is_finished(read):
    uses = [
        p6_use(1, units=1, remain_qty_per_hr=3),
        p6_use(2, units=2, remain_qty_per_hr=5, act_end_date=at(2, 17)),
    ]
    instance = read(p6([p6_task(1, "Going"), p6_task(2, "Done")], uses))
    assert needs(instance) == {"Done": [("Crane", 2, 1, 1)], "Going": [("Crane", 3, 1, 1)]}


def test_only_work_is_read(read):
    types = ["TT_Task", "TT_Rsrc", "TT_Mile", "TT_FinMile", "TT_LOE", "TT_WBS"]
    tasks = [p6_task(key, kind, task_type=kind) for key, kind in enumerate(types)]
    instance = read(p6(tasks, [*crane_on(0, 1, 4), p6_use(0, "")]))
    assert list(spans(instance)) == ["TT_Rsrc", "TT_Task"]
    assert "read 6 tasks, 3 resources and 4 assignments" in read.notes
    assert "1 level-of-effort task, 2 milestones, 1 summary task" in read.notes
    assert "1 assignment to tasks that are not work: 'TT_LOE'" in read.notes
    assert "1 role assignment" in read.notes


def test_every_bad_value_is_reported_with_its_place(read):
    tasks = [
        p6_task(1, "A", target_end_date="03/04/2027"),
        p6_task(2, "B", task_type="TT_New"),
        p6_task(2, "C"),
        p6_task(3, "D", target_end_date=f"{at(2)}\tmore"),
    ]
    problems = read.problems(p6(tasks, [p6_use(1, units="nan"), p6_use(9), p6_use(1, 8)]))
    assert sorted(problem.split(";")[0] for problem in problems) == [
        "table TASK, line 12, column target_end_date: '03/04/2027' is not a date",
        "table TASK, line 13, column task_type: 'TT_New' is unknown",
        "table TASK, line 14, column task_id: '2' is also that of table TASK, line 13",
        "table TASK, line 15: 8 cells for 7 columns",
        "table TASKRSRC, line 18, column target_qty_per_hr: 'nan' is not a number",
        "table TASKRSRC, line 19, column task_id: '9' is not in table TASK",
        "table TASKRSRC, line 20, column rsrc_id: '8' is not in table RSRC",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no line starts with %T"),
        ("name,start\nLift,1\n", "no line starts with %T"),
        (LIFT.removesuffix("%E\n"), "cut short"),
        (LIFT.replace("rsrc_type", "kind"), "table RSRC, line 6: no column rsrc_type"),
        (LIFT.replace("%F\trsrc_id", "%R\trsrc_id"), "table RSRC, line 6: no %F line"),
        ("%T\tRSRC\n%E\n", "no tasks"),
    ],
)
def test_a_damaged_file_is_refused(read, text, cause):
    [problem] = read.problems(text)
    assert cause in problem


def crane_on(*tasks):
    return [p6_use(task) for task in tasks]
