"""What a site file brings to a schedule, in every format of either."""

import json

import pytest

from dsap_rs import Drawing, InputError, Pin, Separation, Zone, read, write
from fuzzing import samples

SITE = {
    "locations": "name,kind,x,y\nBay 1,workspace,0,0\nBay 2,workspace,9,0\nYard,depot,0,9\n"
    "Gate,gate,0,20\n",
    "resources": "name,origin,destination,on_site,loads,tags\n"
    "Crane,Gate,Gate,first use to last use,weight: 9,hot\nTank,,,,,fuel\nSpare,,,,,\n",
    "zones": "name,locations,limits\nSlab,Bay 1; Bay 2,weight: 10\n",
    "separations": "between,distance\nhot; fuel,5\n",
    "pins": "unit,location,start,end\nTank,Yard,1,1\n",
    "drawing": "image\nplan.png\n",
    "flows": "from,to,amount\nOwn,Own,1\n",
    "activities": "name,start,end\nOwn,1,1\n",
}
JOBS = {
    "format": "dsap-schedule",
    "objective": 1,
    "starts": [0],
    "resources": [{"name": "Crane"}],
    "activities": [{"name": "Strip", "start": 1, "end": 1, "resources": ["Crane"]}],
}
SCHEDULES = {
    "p.xer": samples.XER,
    "p.xml": samples.MS_PROJECT,
    "p.csv": "name,start,end,resources\nStrip,1,1,Crane\n",
    "p.json": json.dumps(JOBS),
}


@pytest.fixture(params=["", "site.xlsx", "site.json"])
def site(request, folder):
    instance = folder(**SITE)
    if request.param:
        write(instance, folder.path / request.param)
    return folder.path / request.param


@pytest.mark.parametrize("name", SCHEDULES)
def test_a_site_brings_its_rules(tmp_path, folder, site, name):
    (tmp_path / name).write_text(SCHEDULES[name])
    notes = []
    instance = read(tmp_path / name, site=site, on_note=notes.append)
    assert instance.zones == (Zone("Slab", ["Bay 1", "Bay 2"], limits={"weight": 10}),)
    assert instance.separations == (Separation(["hot", "fuel"], 5),)
    assert instance.pins == (Pin("Tank", "Yard", 1, 1),)
    assert instance.drawing == (Drawing(folder.path / "plan.png"),)
    crane, tank = instance.resources
    assert (crane.destination, crane.on_site) == ("Gate", ("first use", "last use"))
    assert (crane.loads, tank.tags, instance.flows) == ({"weight": 9}, ("fuel",), ())
    assert "left out the site's flows" in "".join(notes)
    assert "left out the site's 'Spare'" in "".join(notes)


def test_the_lists_of_a_schedule_and_its_site_add_up(tmp_path, site):
    own = {"separations": [{"between": ["hot", "hot"], "distance": 2}]}
    own["flows"] = [{"from": "Strip", "to": "Strip", "amount": 1}]
    (tmp_path / "p.json").write_text(json.dumps(JOBS | own))
    instance = read(tmp_path / "p.json", site=site, on_note=len)
    assert [rule.distance for rule in instance.separations] == [2, 5]
    assert len(instance.flows) == 1
    (tmp_path / "p.json").write_text(json.dumps(JOBS | {"zones": [{"name": "A"}, 7]}))
    with pytest.raises(InputError, match=r"zones\[1\]: 7 is no zone"):
        read(tmp_path / "p.json", site=site, on_note=len)


def test_files_beside_both_count_once_and_a_misspelt_one_is_noted(folder):
    whole, notes = folder(**SITE), []
    (folder.path / "seperations.csv").write_text(SITE["separations"])
    found = read(
        folder.path / "activities.csv", site=folder.path / "locations.csv", on_note=notes.append
    )
    assert (found.zones, found.pins, found.flows) == (whole.zones, whole.pins, whole.flows)
    assert "left out seperations.csv; to have it read, name it separations.csv" in notes


def test_a_gate_is_no_workspace_for_a_planning_file(tmp_path, site):
    (tmp_path / "p.xer").write_text(samples.XER.replace("Bay 1", "Gate"))
    with pytest.raises(InputError, match="unknown workspace 'Gate'"):
        read(tmp_path / "p.xer", site=site, workspace_field="Area", on_note=len)
