"""CSV files as people save them, and the messages about their mistakes."""

import pytest

from dsap_rs import Activity, InputError, Instance, Location, Need, Resource, read, write

YARD = Instance(
    [
        Location("Bay", "workspace", 0, 0),
        Location("Pit", "workspace", 2.5, 0),
        Location("Dépôt", "depot", 0, 4, capacity=1200),
    ],
    ["Crane", Resource("Welder", count=2)],
    [Activity("Lift", 1, 2, ["Crane"]), Activity("Weld", 2, 3, [Need("Welder", 2)])],
    name="yard",
)

RESAVINGS = {
    "as is": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "unicode text": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "code page": lambda text: text.encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "european": lambda t: t.replace(",", ";").replace("2.5", "2,5").replace("1200", "1.200"),
    "stated delimiter": lambda text: "sep=|\n" + text.replace(",", "|"),
    "capitals": lambda text: text.replace("name,kind", "NAME,Kind").replace(",depot", ",DEPOT"),
    "units in headings": lambda text: text.replace("x,y", "X (m),Y [m]"),
    "stray spaces": lambda text: text.replace(",", " ,\xa0"),
    "blank rows": lambda text: text.replace("\n", "\n,,,,\n\n"),
    "title": lambda text: "Site plan, name and kind\n\n" + text,
    "extra column": lambda text: text.replace("\n", ",remark\n"),
    "total": lambda text: text + "Total,,,,1200\n",
    "code fence": lambda text: f"```csv\n{text}```\n",
    "exponent": lambda text: text.replace("1200", "1.2E+03"),
    "full width": lambda text: text.replace("2.5", "\uff12\uff0e\uff15"),
}


@pytest.mark.parametrize("resave", RESAVINGS.values(), ids=RESAVINGS)
def test_resaved_files_read_the_same(folder, resave):
    assert folder(locations=resave(folder.tables["locations"])) == YARD


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Монтаж крана", "cp1251"),
        ("Montaż dźwigu", "cp1250"),
        ("クレーンの設置作業", "cp932"),
        ("安装起重机和检查设备", "gbk"),
        ("크레인 설치 작업", "cp949"),
    ],
)
def test_a_code_page_is_found_and_told(folder, name, encoding):
    instance = folder(activities=f"name,start,end\n{name},1,1\n".encode(encoding))
    assert instance.activities[0].name == name
    assert "--encoding" in folder.notes


def test_what_is_left_out_or_assumed_is_told(folder):
    folder(activities="name,start,end,resources,owner\nWeld,1,1,2 x Welder,QA\n", budget="a\n1\n")
    assert "left out the column 'owner'" in folder.notes
    assert "left out the file 'budget.csv'" in folder.notes
    assert "2 x Welder" in folder.notes


def test_a_total_is_not_a_resource(folder):
    assert folder(resources="name,count\nCrane,1\nWelder,2\nTotal,3\n") == YARD
    assert "resources.csv, row 4: left out the total" in folder.notes


def test_every_problem_comes_at_once_with_its_cell(folder):
    problems = folder.problems(
        locations="Plan\nname,kind,x,y\nBay,workspace,far,0\nYard,dpot,0,1\n",
        resources="name,size\nCrane,-1\n",
        activities="name,start,end,resources\nLift,1,,Crane\n\nWeld,1,1,Carne\n",
    )
    assert sorted(problem.partition(": ")[0] for problem in problems) == [
        "activities.csv, row 2, column C (end)",
        "activities.csv, row 4, column D (resources)",
        "locations.csv, row 3, column C (x)",
        "locations.csv, row 4, column B (kind)",
        "resources.csv, row 2, column B (size)",
    ]
    assert "did you mean 'Crane'?" in "".join(problems)
    assert "give a date or a period number" in "".join(problems)


@pytest.mark.parametrize(
    ("activities", "expected"),
    [
        ("name,start,end,resorces\nLift,1,1,Crane\n", "name it 'resources'"),
        ("name,start,end,resources\nLift,1,1,Crane,Jack\n", "'Jack' has no heading"),
        ('name,start,end,resources\nLift,1,1,"Crane, Jack"\n', "one resource or several"),
        ('name,start,end\n"Lift,1,1\nWeld,2,2\n', "row 2: a cell opens with"),
        ("name,start\nLift,1\n", "the header lacks 'end'"),
        (None, "no file named activities.csv"),
    ],
)
def test_what_would_be_misread_is_refused(folder, activities, expected):
    assert expected in "".join(folder.problems(activities=activities))


def test_a_doubtful_number_names_the_option(folder):
    resources = "name;size\nCrane;1,250\n"
    tables = {"resources": resources, "activities": "name,start,end\nLift,1,1\n"}
    assert "--decimal-mark" in folder.problems(**tables)[0]
    for mark, size in (("comma", 1.25), ("point", 1250)):
        assert folder({"decimal_mark": mark}, **tables).resources[0].size == size


def test_roads_give_the_shortest_ways(folder):
    roads = (
        "from,to,length,one_way\nBay,Gate,0.1,\nPit,gate,0.2,no\nDépôt,Gate,5,\nDépôt,Bay,1,yes\n"
    )
    assert folder(roads=roads).distances == ((0, 0.3, 5.1), (0.3, 0, 5.2), (1, 1.3, 0))
    [problem] = folder.problems(roads="from,to,length\nBay,Pit,1\n")
    assert "no road touches 'Dépôt'" in problem


@pytest.mark.parametrize(
    "matrix",
    [
        ",Bay,Pit,Dépôt\nBay,0,1,2\nPit,1,0,3\nDépôt,2,3,0\n",
        "from/to,Pit,Dépôt,Bay\nDépôt,3,-,2\nbay,1,2,-\nPit,-,3,1\n",
        ",Bay,Pit,Dépôt\nBay,,1,2\nPit,,,3\nDépôt,,,\n",
        "Bay,Pit,Dépôt,\n0,1,2,Bay\n1,0,3,Pit\n2,3,0,Dépôt\n",
    ],
)
def test_a_matrix_is_read_by_its_labels(folder, matrix):
    assert folder(distances=matrix).distances == ((0, 1, 2), (1, 0, 3), (2, 3, 0))


@pytest.mark.parametrize("name", ["site.csv", "site.json", "site.xlsx"])
def test_activities_take_place_on_a_site(folder, tmp_path, name):
    site = tmp_path / name
    if site.suffix == ".csv":
        site.write_text(folder.tables["locations"], encoding="utf-8")
    else:
        write(YARD, site)
    assert folder({"site": site}, locations=None) == YARD
    assert "leave out --site" in folder.problems({"site": site})[0]


def test_an_option_without_effect_is_refused(folder, published):
    assert folder.problems({"project": "A"}) == ["--project does not apply to tables; leave it out"]
    for name in ("mckendall-p01", "mckendall-p01.json"):
        with pytest.raises(InputError, match="--site does not apply"):
            read(published / name, site=folder.path)
