from cli.support import COSTA, INSTANCES, S96


def test_the_bound_is_the_last_line(cli):
    assert cli("bound", COSTA) == (0, "The optimum is proved to be\n16\n", "")
    code, out, _ = cli("bound", S96, "--time-limit", 0.3)
    assert (code, out.splitlines()[0]) == (0, "No plan costs less than")
    assert 276 <= int(out.splitlines()[-1]) <= 478


def test_quiet_prints_the_number_alone(cli):
    assert cli("bound", INSTANCES / "sites" / "r01.json", "--quiet").out == "497.5\n"


def test_bad_times_name_their_flags(cli):
    assert "--time-limit is -1" in cli("bound", COSTA, "--time-limit=-1").err
    assert "--bound-time is -1" in cli("solve", COSTA, "--bound-time=-1").err


def test_solve_says_when_its_plan_is_optimal(cli):
    assert "16 (optimal)" in cli("solve", COSTA, "--method", "exact").out
