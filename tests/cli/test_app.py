import subprocess
import sys
from importlib.metadata import entry_points, version

import pytest

from dsap_rs.cli import main
from dsap_rs.solve.catalogue import METHODS

COMMANDS = ("solve", "check", "convert", "generate", "bench")
SOLVER_LIBRARIES = {"numpy", "networkx", "mip", "dsap_rs.solve.solver"}


def test_help_names_every_command(cli):
    code, out, err = cli("--help")
    assert (code, err) == (0, "")
    assert all(f"\n    {name} " in out for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_help_that_fits_the_terminal(cli, name):
    code, out, _ = cli(name, "--help")
    assert code == 0
    assert out.startswith(f"usage: dsap-rs {name} ")
    assert max(map(len, out.splitlines())) <= 80


def test_solve_help_lists_methods_and_parameters(cli):
    out = cli("solve", "--help").out
    for name, method in METHODS.items():
        assert f"\n  {name} " in out
        assert all(f"\n    {key}=" in out for key in method.parameters)


def modules_loaded_by(*arguments):
    script = "import sys, dsap_rs.cli\ntry: dsap_rs.cli.main()\nfinally: print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script, *arguments], text=True)
    return set(output.splitlines()[-1].split())


def test_help_imports_nothing_heavy():
    loaded = modules_loaded_by("--help")
    assert "dsap_rs.cli.app" in loaded
    assert not loaded & {*SOLVER_LIBRARIES, "rich", "dsap_rs.model"}


@pytest.mark.parametrize("name", ["solve", "check", "convert", "generate"])
def test_a_commands_help_imports_no_solver(name):
    loaded = modules_loaded_by(name, "--help")
    assert "dsap_rs.cli.options" in loaded
    assert not loaded & SOLVER_LIBRARIES


def test_version(cli):
    assert cli("--version") == (0, f"dsap-rs {version('dsap-rs')}\n", "")


def test_the_installed_command_is_main():
    assert entry_points(group="console_scripts")["dsap-rs"].load() is main


def test_no_command_shows_the_help_and_fails(cli):
    assert cli() == (2, "", cli("--help").out)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["slove"], "slove"),
        (["solve"], "INSTANCE"),
        (["solve", "a.json", "--time", "1"], "--time"),
        (["solve", "a.json", "--time-limit", "soon"], "soon"),
        (["solve", "a.json", "--method", "magic"], "gfl"),
        (["solve", "a.json", "--set", "alpha"], "NAME=VALUE"),
        (["check", "a.json"], "PLAN"),
        (["convert", "a.json"], "--output"),
        (["generate", "--durations", "2..4", "-o", "a.json"], "such as 2-4"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    code, out, err = cli(*arguments)
    assert (code, out) == (2, "")
    assert cause in err
    assert "--help" in err
