import os
import pickle
import subprocess
import sys
from contextlib import closing

import pytest

import isolated_work as work
from dsap_rs import DsapError
from dsap_rs._native import Control
from dsap_rs.search.isolation import HALT, Child, isolated

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="probes processes with signal 0")


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


def test_items_arrive_and_the_childs_output_does_not(capfd):
    assert list(isolated(Control(), work.noisy_range, 6, step=2)) == [0, 2, 4]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("endless", [work.pid_then_hang, work.pid_for_ever])
def test_a_stop_ends_the_child(endless):
    control = Control()
    items = isolated(control, endless)
    pid = next(items)
    assert pid != os.getpid()
    control.stop()
    assert set(items) <= {pid}
    assert is_gone(pid)


def test_a_time_limit_ends_the_child_even_while_it_starts():
    assert len(list(isolated(Control(time_limit=0.02), work.pid_then_hang))) <= 1


def test_a_reader_that_leaves_ends_the_child():
    pid = next(isolated(Control(), work.pid_then_hang))
    assert is_gone(pid)


def test_a_crash_keeps_what_came_before():
    [pid] = isolated(Control(), work.pid_then_die)
    assert is_gone(pid)


def test_running_out_of_memory_is_a_crash():
    assert len(list(isolated(Control(), work.pid_then_raise, MemoryError()))) == 1


def test_an_error_passes_on():
    items = isolated(Control(), work.pid_then_raise, KeyError("lost"))
    pid = next(items)
    with pytest.raises(KeyError, match="lost"):
        next(items)
    assert is_gone(pid)


def test_no_child_starts_in_vain(monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    assert list(isolated(Control(time_limit=0), work.pid_then_hang)) == []
    with pytest.raises((pickle.PicklingError, AttributeError), match="local"):
        next(isolated(Control(), lambda: iter(())))


def test_an_error_that_cannot_be_unpickled_passes_on_as_text():
    with pytest.raises(DsapError, match="TwoPartError: this and that"):
        next(isolated(Control(), work.raise_two_part_error))


def test_the_pipe_is_not_the_childs_standard_input():
    assert list(isolated(Control(time_limit=60), work.standard_input)) == [b""]


def test_a_child_hears_a_halt_during_a_call_and_takes_another():
    with closing(Child()) as child:
        items = child.run(pickle.dumps((work.wait_for_halt, (), {})))
        assert next(items) == "started"
        child.send(HALT)
        assert list(items) == [True]
        assert list(child.run(pickle.dumps((work.noisy_range, (3,), {"step": 1})))) == [0, 1, 2]
