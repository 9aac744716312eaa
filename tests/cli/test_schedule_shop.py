"""`dsap-rs schedule shop`."""

import json
from pathlib import Path

from sample_shops import WORKSHOP

QUICK = ("--iterations", 300, "--threads", 1)


def test_from_routes_to_a_space_plan(cli):
    outputs = [word for end in ("json", "html", "csv", "xlsx") for word in ("-o", f"s.{end}")]
    made = cli("schedule", "shop", WORKSHOP, *QUICK, *outputs)
    assert (made.code, made.err) == (0, "")
    assert list(map(len, json.loads(Path("s.json").read_text())["starts"])) == [4, 4, 4, 3, 3, 3]
    assert len(Path("s.csv").read_text(encoding="utf-8").splitlines()) == 22
    site = ("--site", WORKSHOP / "site")
    assert cli("solve", "s.json", *site, *QUICK, "-o", "plan.json").code == 0
    assert cli("check", "s.json", "plan.json", *site).code == 0


def test_idle_times_and_signals(cli):
    Path("s.txt").write_text("2 2\n0 2 1 4\n0 3 1 1\n")
    out = cli("schedule", "shop", "s.txt", "--method", "vns").out
    rows = [" ".join(line.split()) for line in out.splitlines()]
    assert {"M1 2 5 2 0 71", "M1 #####..", "M2 ..#####", "J2 1 M1 2 5 3"} <= set(rows)
    assert {"Idle time 4, 29% of the machines' time", "J1 1 M1 0 2 2 yes"} <= set(rows)


def test_a_long_signal_has_several_periods_a_letter(cli):
    Path("s.txt").write_text("1 2\n0 61 1 58\n")
    out = cli("schedule", "shop", "s.txt").out
    assert f"{'#' * 30}+{'.' * 29}\n" in out
    assert f"{'.' * 30}+{'#' * 29}\n" in out
