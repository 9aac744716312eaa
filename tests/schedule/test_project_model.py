"""Building a project, and being told why it cannot be scheduled."""

import pickle

import numpy as np
import pytest

from dsap_rs import InfeasibleError, InputError
from dsap_rs.schedule import Pool, Project, Scheduler, Task
from sample_projects import shed, two_lifts


def test_a_project_is_a_plain_value_whatever_it_was_built_from():
    typed = Project(
        [Task("a", np.int64(2), needs={"x": 2.0})], [Pool("x", cost=np.array([[2, 5]]))]
    )
    plain = Project([Task("a", 2, needs=["x", "x"])], [Pool("x", cost=[(2, 5)])])
    assert typed == plain == pickle.loads(pickle.dumps(plain))
    assert hash(typed) == hash(plain)


@pytest.mark.parametrize(
    ("cost", "totals"),
    [
        (0.1, [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]),
        ([(2, 7)], [0, 7, 7, 14, 14, 21, 21]),
        ([(1, 10), (3, 14)], [0, 10, 14, 14, 18, 18, 22]),
    ],
)
def test_the_last_step_of_a_cost_repeats(cost, totals):
    assert [Pool("x", cost=cost).cost_of(units) for units in range(7)] == totals


def test_the_objective_follows_the_deadline():
    dated = shed().replace(deadline=6, costs=[1, 2])
    assert (shed().objective, dated.objective) == ("makespan", "cost")
    assert [pool.cost for pool in dated.resources] == [1, 2]
    assert dated.replace(objective="makespan").deadline is None
    assert two_lifts(objective="mean-variance").replace(deadline=9).objective == "mean-variance"
    assert two_lifts(scenarios=None).scenarios == {"dry": 0.5, "wet": 0.5}


def test_every_problem_is_told_at_once():
    tasks = [Task("a", -1), Task("b", 1, ["aa"], ["crame"]), Task("b", 1), "c"]
    with pytest.raises(InputError) as caught:
        Project(tasks, [Pool("crane", 1.5, cost=[(2, 9), (3, 8)])])
    wanted = ["capacity must", "rising steps", "duration must", "duplicate name", "is no activity"]
    wanted += ["did you mean 'a'", "did you mean 'crane'"]
    assert len(caught.value.problems) == len(wanted)
    assert all(words in text for words, text in zip(wanted, caught.value.problems, strict=True))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Project([]), "activities is empty"),
        (lambda: Project(None), "activities is missing"),
        (lambda: Project([Task("a", 1, "b")]), "a list of names"),
        (lambda: Project([Task("a", 1, ["a"])]), "cycle, 'a' -> 'a';"),
        (lambda: shed(objective="regret"), "needs scenarios"),
        (lambda: shed(objective="makespan", deadline=9), "takes no deadline"),
        (lambda: shed().replace(costs=[1]), "a list of 2, for 'crane' and 'pump'"),
        (lambda: shed().replace(dedline=1), "did you mean 'deadline'"),
        (lambda: two_lifts(objective="cost"), "takes no scenarios"),
        (lambda: two_lifts(scenarios={"dry": 0.5, "wet": 0.4}), "add up to 0.9"),
        (lambda: two_lifts(scenarios={"dry": 0.5, "wett": 0.5}), "did you mean 'wett'"),
        (lambda: two_lifts(scenarios={"dry": 1, "wet": 0, "icy": 0}), "none for 'icy'"),
        (lambda: Scheduler(two_lifts(lateness_penalty=None)), "need a lateness penalty"),
        (lambda: Scheduler(two_lifts(deadline=None)), "needs a deadline"),
        (lambda: Scheduler(shed().replace(capacities=[1, None])), "no capacity for 'pump'"),
        (lambda: Scheduler(shed(deadline=9).replace(costs=[None, 1])), "no cost for 'crane'"),
        (lambda: Scheduler("shed.json"), "read_project"),
        (lambda: Scheduler(shed(), "auot"), "did you mean 'auto'"),
    ],
)
def test_bad_input_is_explained(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_cycle_is_named_in_its_order_and_without_bystanders():
    tasks = [Task("z", 1, ["c"]), Task("a", 1, ["c"]), Task("b", 1, ["a"]), Task("c", 1, ["b"])]
    with pytest.raises(InputError, match="cycle, 'a' -> 'b' -> 'c' -> 'a';"):
        Project(tasks)


def test_a_deadline_too_short_gives_the_critical_path():
    with pytest.raises(InfeasibleError, match=r"takes 5:\n'dig' \(2\) -> 'pour' \(3\)\n"):
        Scheduler(shed(deadline=4))


def test_a_need_above_capacity_names_the_activity():
    with pytest.raises(InfeasibleError, match="'pour' needs 2 of 'pump', whose capacity is 1"):
        Scheduler(shed().replace(capacities=[1, 1]))
