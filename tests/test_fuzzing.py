"""The fuzzer runs in a child, so that a crash or a hang fails this test alone."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("resource")

CASES = 60


def test_spoilt_input_gives_only_our_own_errors():
    paths = [str(Path(__file__).parent), *sys.path]
    done = subprocess.run(
        [sys.executable, "-m", "fuzzing", "--cases", str(CASES)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    # A target that takes everything is not being spoilt, and one that takes nothing is not tried.
    accepted = dict(re.findall(r"(?m)^(\S+): (\d+) of", done.stdout))
    assert len(accepted) >= 20
    assert [name for name, count in accepted.items() if not 0 < int(count) < CASES] == []
