"""A job shop's validation, its check, and the work that it hands to space allocation."""

import numpy as np
import pytest

from dsap_rs import BrokenPlanError, InputError
from dsap_rs.schedule import Operation, Schedule, Scheduler, Shop, check
from sample_shops import two_jobs


def test_steps_order_a_job_and_other_jobs_keep_the_order_given():
    last, first = Operation("a", "x", 1, step=20), Operation("a", "y", np.int64(2), step=10.0)
    shop = Shop([last, ("b", "z", 3), first, ["b", "x", 4]])
    assert shop.jobs == {"a": (first, last), "b": (Operation("b", "z", 3), Operation("b", "x", 4))}
    assert shop.machines == ("x", "z", "y")


@pytest.mark.parametrize(
    ("operations", "machines", "message"),
    [
        ([], None, "operations is empty"),
        (7, None, "operations must be a list"),
        ([("a", "x")], None, "operations[0]: ['a', 'x'] is no operation"),
        ([("a", "x", -1)], None, "operations[0] ('a'): duration must be a whole number from 0"),
        ([("a", ["x"], 1)], None, "machine must be text"),
        ([("a", "lath", 1)], ["lathe"], "unknown machine 'lath'; did you mean 'lathe'?"),
        ([("a", "x", 1)], ["x", "x"], "machines[1] ('x'): duplicate name"),
        ([("a", "x", 1)], ["x", {}], "machines[1]: name must be text"),
        ([("a", "x", 10**9), ("b", "y", 1)], None, "add up to 1,000,000,001"),
        ([Operation("a", "x", 1, step=1), ("a", "x", 1)], None, "[1] ('a'): step is missing"),
        ([Operation("a", "x", 1, step=1)] * 2, None, "step 1 of 'a' is given twice"),
    ],
)
def test_each_mistake_is_named_once(operations, machines, message):
    with pytest.raises(InputError) as caught:
        Shop(operations, machines)
    [problem] = caught.value.problems
    assert message in problem


@pytest.mark.parametrize(
    ("starts", "objective", "message"),
    [
        ([[0, 1], [2, 6]], 7, "'gate, step 2' starts at 1, before step 1 ends at 2"),
        ([[0, 2], [2, 5]], 6, "'weld' has both 'gate, step 2' and 'post, step 2' from 5 to 6"),
        ([[0, 2], [2, 6]], 6, "the objective is 7, not 6"),
        ([[0, 2], [2]], 7, "'post' has 2 operations, but 1 starts"),
        ([0, 2], 7, "a list for each of the 2 jobs"),
        ([], 7, "a list for each of the 2 jobs"),
    ],
)
def test_the_check_names_the_breach(starts, objective, message):
    with pytest.raises(BrokenPlanError, match=message):
        check(two_jobs(), Schedule(starts, objective))


def test_the_check_sees_past_a_short_operation_but_not_one_that_takes_no_time():
    shop = Shop([("a", "x", 9), ("b", "x", 1), ("c", "x", 1), ("d", "x", 0)])
    assert check(shop, Schedule([[0], [9], [10], [4]], 11)) == 11
    with pytest.raises(BrokenPlanError) as caught:
        check(shop, Schedule([[0], [1], [3], [4]], 9))
    assert len(caught.value.problems) == 2


def test_an_operation_needs_its_machine_and_its_workpiece():
    shop = Shop([("1", "1", 2), ("1", "2", 0), ("1", "2", 3), ("1 (workpiece)", "2", 1)])
    schedule = Scheduler(shop).run().schedule
    work = {a.name: (a.start, a.end, *(n.name for n in a.resources)) for a in schedule.activities}
    assert work == {
        "1, step 1": (1, 2, "1", "1 (workpiece) (workpiece)"),
        "1, step 3": (3, 5, "2", "1 (workpiece) (workpiece)"),
        "1 (workpiece), step 1": (1, 1, "2", "1 (workpiece)"),
    }
    assert len(schedule.resources) == 4
