"""A newcomer's likely mix-ups get the same kind of error from every function."""

import pytest

import dsap_rs
from release.contents import INSTANCE, PLAN, SHOP


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dsap_rs.check("site.json", PLAN), "must be an Instance"),
        (lambda: dsap_rs.check(INSTANCE, "plan.json"), "must be a Plan"),
        (lambda: dsap_rs.moves(PLAN, INSTANCE), "must be an Instance"),
        (lambda: dsap_rs.moves(INSTANCE, "plan.json"), "must be a Plan"),
        (lambda: dsap_rs.extended_dependency_graph("site.json"), "must be an Instance"),
        (lambda: dsap_rs.write("plan.json", PLAN), "give text or a Path"),
        (lambda: dsap_rs.write(SHOP, "shop.json"), "call its own write"),
        (lambda: dsap_rs.read(INSTANCE), "give text or a Path"),
        (lambda: dsap_rs.read("site.json", on_note=[]), "on_note must be a function"),
        (lambda: dsap_rs.schedule.Scheduler(INSTANCE), "a Project, a Machine or a Shop"),
    ],
)
def test_a_wrong_argument_is_an_input_error(call, words):
    with pytest.raises(dsap_rs.InputError, match=words):
        call()
