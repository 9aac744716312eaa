import json

import pytest

from dsap_rs.formats.schema import json_schema


@pytest.mark.parametrize("kind", ["instance", "plan", "schedule"])
def test_prints_the_schema_and_nothing_else(cli, kind):
    code, out, err = cli("schema", kind)
    assert (code, err) == (0, "")
    assert json.loads(out) == json_schema(kind)
    assert json.loads(out)["properties"]["format"]["const"] == f"dsap-{kind}"


def test_an_unknown_kind_is_answered_with_the_known_ones(cli):
    code, out, err = cli("schema", "site")
    assert (code, out) == (2, "")
    assert all(kind in err for kind in ("instance", "plan", "schedule"))
