from pathlib import Path

import pytest

from cli.support import INSTANCES, write_yard
from dsap_rs.milp.cbc import new_model


@pytest.mark.parametrize("formulation", ["stays", "published"])
def test_each_file_has_the_optimum(cli, formulation):
    options = "--formulation", formulation, "-o", "yard.lp", "-o", "yard.mps"
    code, out, err = cli("export", write_yard(), *options)
    assert (code, err) == (0, "")
    assert out.endswith("Wrote yard.lp\nWrote yard.mps\n")
    for name in ("yard.lp", "yard.mps"):
        assert f"formulation '{formulation}'" in Path(name).read_text()
        model = new_model()
        model.read(name)
        model.optimize()
        assert model.objective_value == pytest.approx(2)


def test_rules_beyond_the_published_model_are_refused(cli):
    site = INSTANCES / "sites" / "r01.json"
    code, _, err = cli("export", site, "--formulation", "published", "-o", "r01.lp")
    assert code == 2
    assert "the published model cannot state" in err
    assert not Path("r01.lp").exists()


def test_every_output_is_checked_before_the_first_model_is_built(cli):
    code, out, err = cli("export", write_yard(), "-o", "yard.lp", "-o", "yard.txt")
    assert code == 2
    assert ".lp or .mps" in err
    assert not out
    assert not Path("yard.lp").exists()


def test_the_input_is_not_overwritten_under_another_name(cli):
    Path("link.lp").symlink_to(write_yard())
    code, _, err = cli("export", "yard.json", "--output", "link.lp")
    assert code == 2
    assert "also an input" in err
