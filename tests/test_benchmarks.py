import random
import subprocess
import sys
from importlib.util import find_spec
from itertools import permutations, product
from pathlib import Path

import pytest

import dsap_rs

ROOT = Path(__file__).parent.parent
sys.path.append(str(ROOT))

from benchmarks import chart, quality, race, scale  # noqa: E402
from benchmarks.assignment import read_gqap, read_qaplib  # noqa: E402
from benchmarks.cases import select  # noqa: E402
from benchmarks.observations import Observation, point_at, read_csv  # noqa: E402
from benchmarks.peers import PEERS  # noqa: E402
from benchmarks.peers.stays import StayModel  # noqa: E402
from benchmarks.speedup import compare_threads, share_needed  # noqa: E402


def write_qap(folder, n=5):
    """A random asymmetric problem; returns its optimum, by brute force."""
    draw = random.Random(1).randrange
    a, b = ([[draw(9) * (i != j) for j in range(n)] for i in range(n)] for _ in range(2))
    (folder / "tiny.dat").write_text("\n".join(" ".join(map(str, row)) for row in [[n], *a, *b]))
    pairs = list(product(range(n), repeat=2))
    return min(sum(a[i][j] * b[p[i]][p[j]] for i, j in pairs) for p in permutations(range(n)))


def test_names_ranges_and_sets_select_each_case_once():
    cases = select(["s02-s04", "s03", "large", "mckendall-p01", "m3"])
    assert [c.name for c in cases] == ["s02", "s03", "s04", "l1", "l2", "l3", "mckendall-p01", "m3"]
    assert [c.reference for c in cases[-3:]] == [108428, 16, None]


@pytest.mark.parametrize("word", ["s97", "s05-s02", "s01-l3", "qaplib", ""])
def test_an_unknown_instance_is_refused(word):
    with pytest.raises(dsap_rs.InputError, match="unknown instance"):
        select([word])


@pytest.mark.parametrize("text", ["", "x", "2 0 1 1 0", "2 1 1 1 0 0 1 1 0", "2 0 -1 1 0 0 1 1 0"])
def test_a_qaplib_file_that_does_not_convert_is_refused(tmp_path, text):
    (tmp_path / "bad.dat").write_text(text)
    with pytest.raises(dsap_rs.InputError, match=r"bad\.dat"):
        read_qaplib(tmp_path / "bad.dat")


def test_a_generalised_qap_keeps_its_optimum(tmp_path):
    flows, distances = [[0, 4, 1], [2, 0, 3], [0, 5, 0]], [[0, 2], [3, 0]]
    costs, sizes, capacities = [[1, 9], [7, 2], [3, 3]], [2, 3, 2], [5, 4]
    rows = [[3, 2, 10], *flows, *distances, *costs, sizes, capacities]
    (tmp_path / "tiny.txt").write_text("\n".join(" ".join(map(str, row)) for row in rows))
    optimum = min(
        sum(costs[i][at[i]] for i in range(3))
        + sum(10 * flows[i][j] * distances[at[i]][at[j]] for i, j in product(range(3), repeat=2))
        for at in product(range(2), repeat=3)
        if all(sum(sizes[i] for i in range(3) if at[i] == k) <= capacities[k] for k in range(2))
    )
    assert dsap_rs.Solver(read_gqap(tmp_path / "tiny.txt")).run(iterations=50).cost == optimum


@pytest.mark.parametrize("slack", [0, 1])
def test_quality_finds_a_qap_optimum_and_keeps_it_if_it_is_a_record(tmp_path, capsys, slack):
    optimum = write_qap(tmp_path)
    (tmp_path / "values.csv").write_text(f"file,best\ntiny.dat,{optimum + slack}\n,\n")
    saving = ["--save", str(tmp_path / "all"), "--save-better", str(tmp_path / "better")]
    search = ["--method", "gfl", "--iterations", "20", "--threads", "1"]
    quality.main(["--qaplib", str(tmp_path), *search, *saving])
    assert f"1 of 1 runs ({slack} below)" in capsys.readouterr().out
    assert dsap_rs.read_plan(tmp_path / "all" / "tiny-seed0.json").cost == optimum
    records = [path.name for path in (tmp_path / "better").iterdir()]
    assert records == [f"tiny-{optimum}.json"] * slack


@pytest.mark.parametrize("peer", PEERS)
def test_a_peer_proves_the_published_optimum(tmp_path, peer):
    # Importing the peers here would put both in one process.
    if find_spec(PEERS[peer].package) is None:
        pytest.skip("needs the extra `benchmarks`")
    options = ["--csv", tmp_path / "race.csv", "--solvers", peer, "--seeds", "1", "--threads", "1"]
    command = [sys.executable, "-m", "benchmarks.race", "mckendall-p01", *options]
    subprocess.run(command, cwd=ROOT, check=True)
    *_, incumbent, end = read_csv(tmp_path / "race.csv")
    assert (incumbent.event, incumbent.cost) == ("incumbent", 16)
    assert (end.event, end.cost) == ("optimal", 16)


def test_the_peers_refuse_more_than_the_classic_rules():
    with pytest.raises(dsap_rs.InputError, match="only the classic rules"):
        StayModel(select(["r01"])[0].load())


def test_a_peer_has_a_gap_only_while_every_seed_has_a_plan():
    rows = [
        Observation("x", 100, "highs", 2, seed, 60, "incumbent", seconds, cost)
        for seed, seconds, cost in [(0, 1, 200), (0, 5, 150), (1, 3, 300), (1, 61, 125)]
    ]
    assert point_at(rows, 2) is None
    assert point_at(rows, 3).gaps == [100, 200]
    assert point_at(rows, 60).gaps == [50, 25]
    assert point_at(rows, 100) is None


def test_a_saved_race_gives_the_same_table_and_chart(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    saved, first, second = (str(tmp_path / name) for name in ("race.csv", "1.svg", "2.svg"))
    runs = ["--solvers", "gfl", "--time-limits", "0.01", "0.02", "--seeds", "2", "--threads", "1"]
    race.main(["s01", "s02", "--csv", saved, "--chart", first, *runs])
    table = capsys.readouterr().out
    chart.main([saved, "--output", second])
    assert "| s02 | dsap-rs gfl |" in table
    assert capsys.readouterr().out == table
    assert Path(first).read_text() == Path(second).read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="measures memory with wait4")
def test_scale_reports_the_size_and_cost_of_a_first_plan(capsys):
    scale.main(["first-plan", "--instances", "s03", "--threads", "1"])
    instance = select(["s03"])[0].load()
    cost = dsap_rs.Solver(instance, threads=1).run(iterations=0).cost
    assert f"| s03 | {len(instance.activities)} | {cost} |" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("target", "words"), [(120, "at most 50%"), (115, "about 60%"), (99, "more than 90%")]
)
def test_the_share_of_time_is_interpolated_only_between_measurements(target, words):
    assert share_needed([(0.5, 120), (0.9, 100)], target).startswith(words)


def test_a_search_that_stopped_improving_shows_no_gain_from_threads(tmp_path):
    site = [dsap_rs.Location("W", "workspace", 0, 0)]
    only_one_plan = dsap_rs.Instance(site, ["R"], [dsap_rs.Activity("A", 1, 1, ["R"])])
    dsap_rs.write(only_one_plan, tmp_path / "one.json")
    *_, conclusion = compare_threads(tmp_path / "one.json", None, 2, time_limit=0.1, seeds=1)
    assert "no gain" in conclusion
