"""A problem within its limits gets its schedule, even if that outgrows an instance's limits."""

import pytest

import dsap_rs
from dsap_rs.limits import LARGEST_COUNT, LAST_PERIOD, LONGEST_DURATION, LONGEST_NAME
from dsap_rs.schedule import Pool, Project, Scheduler, Shop, Task, read_schedule

NAME = "n" * LONGEST_NAME
TOGETHER = [Task(name, 1, needs={"x": LARGEST_COUNT}) for name in "ab"]
IN_TURN = [Task(f"t{n}", LONGEST_DURATION, [f"t{n - 1}"] if n else []) for n in range(1001)]


@pytest.mark.parametrize(
    ("problem", "objective", "refusal"),
    [
        (Project(TOGETHER, [Pool("x", cost=1)], deadline=1), 2 * LARGEST_COUNT, "count"),
        (Project(IN_TURN), LAST_PERIOD + LONGEST_DURATION, "end"),
        (Shop([(NAME, NAME, 1)]), 1, "shorten"),
    ],
)
def test_the_limits_apply_only_once_it_has_a_site(problem, objective, refusal, tmp_path):
    result = Scheduler(problem, threads=1).run(iterations=1)
    assert result.objective == objective
    result.write(path := tmp_path / "schedule.json")
    assert read_schedule(path) == result.schedule
    (site := tmp_path / "site.csv").write_text("name,kind,x,y\nA,workspace,0,0\nYard,depot,0,1\n")
    with pytest.raises(dsap_rs.InputError, match=refusal):
        dsap_rs.read(path, site=site)
