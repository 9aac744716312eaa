from pathlib import Path

import dsap_rs
from cli.support import INSTANCES, PUBLISHED, write_yard


def test_a_classic_folder_survives_the_trip_through_json(cli):
    original = PUBLISHED / "mckendall-p01"
    assert cli("convert", original, "--output", "p01.json").code == 0
    code, out, _ = cli("convert", "p01.json", "--output", "mckendall-p01")
    assert code == 0
    assert out.endswith("Wrote mckendall-p01\n")
    assert dsap_rs.read("mckendall-p01") == dsap_rs.read("p01.json") == dsap_rs.read(original)


def test_one_failed_output_does_not_stop_the_others(cli):
    site = INSTANCES / "sites" / "r01.json"
    code, out, err = cli("convert", site, "-o", "classic", "-o", "copy.json")
    assert code == 2
    assert "classic folder cannot hold" in err
    assert out.endswith("Wrote copy.json\n")
    assert dsap_rs.read("copy.json") == dsap_rs.read(site)


def test_the_input_is_not_overwritten_under_another_name(cli):
    Path("link.json").symlink_to(write_yard())
    code, _, err = cli("convert", "yard.json", "--output", "link.json")
    assert code == 2
    assert "also an input" in err


def test_a_workbook_holds_the_whole_instance(cli):
    outage = INSTANCES / "turbine-outage.json"
    assert cli("convert", outage, "--output", "outage.xlsx").code == 0
    assert dsap_rs.read("outage.xlsx") == dsap_rs.read(outage)


def test_options_reach_the_reader_and_notes_the_user(cli):
    Path("site.csv").write_text("name,kind,x,y\nBay,workspace,0,0\n")
    Path("jobs.csv").write_text("name,start,end,owner\nLift,03/04/2027,03/04/2027,QA\n")
    options = "--site", "site.csv", "--date-order", "dmy"
    code, _, err = cli("convert", "jobs.csv", *options, "--output", "jobs.json")
    assert (code, err) == (0, "note: jobs.csv: left out the column 'owner'\n")
    assert dsap_rs.read("jobs.json").period_labels == ("2027-04-03",)
