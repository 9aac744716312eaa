"""Small invented files of every format, which between them use every field."""

import csv
import json
from datetime import datetime
from io import BytesIO

import xlsxwriter

import dsap_rs
from dsap_rs import Activity, Flow, Instance, Location, Need, Plan, Resource, Stay
from planning_files import ms_project, ms_task, ms_use, p6, p6_task, p6_use

YARD = Instance(
    [
        Location("Bay 1", "workspace", 0, 0, closed=[(6, 6)]),
        Location("Bay 2", "workspace", 4, 0.5),
        Location("Shed", "depot", 0, 3, capacity=3, closed=[(1, 1)]),
        Location("Yard", "depot", 9, 3),
    ],
    [
        Resource("Crane", size=2, cost_per_distance=2.5, cost_per_move=1, origin="Yard"),
        Resource("Jack", count=2, on_site=(1, 5), depots=["Shed", "Yard"]),
    ],
    [
        Activity("Strip", 1, 2, ["Crane", Need("Jack", 2, start=2, end=2)], workspaces=["Bay 1"]),
        Activity("Weld", 3, 4, ["Jack"]),
        Activity("Fit", 4, 6, ["Crane"]),
    ],
    periods=6,
    metric="euclidean",
    idle_moves=True,
)
MATRIX = Instance(
    YARD.locations,
    YARD.resources,
    YARD.activities,
    period_labels=[f"2027-03-0{day}" for day in range(1, 7)],
    distances=[[0, 1, 2, 9], [1, 0, 1.5, 4], [2, 1, 0, 1], [9, 4, 1, 0]],
)
# The rules of shared places.
HALL = Instance(
    [
        Location("Hall", "both", 0, 0, capacity=9, max_activities=None, closed=[(7, 7)]),
        Location("Bay 1", "workspace", 4, 0.5, capacity=6.5, max_activities=2),
        Location("Bay 2", "workspace", 6, 0),
        Location("Yard", "depot", 9, 3),
    ],
    [Resource("Crane", size=2, origin="Yard"), Resource("Jack", count=3, depots=["Hall", "Yard"])],
    [
        Activity("Strip", 1, 2, ["Crane", Need("Jack", 2, start=2)], size=3, workspaces=["Hall"]),
        Activity("Weld", 2, 3, ["Jack"], size=1.5, place_costs={"Hall": 4, "Bay 1": 0.5}),
        Activity("Fit", 5, 7, ["Crane", "Jack"]),
    ],
    wait_in_place=True,
    flows=[Flow("Strip", "Weld", 2), Flow("Weld", "Fit", 0.5)],
)
# Written out, so that it has a unit that waits in a workspace whatever the search finds.
HALL_PLAN = Plan(
    {"Strip": "Hall", "Weld": "Bay 1", "Fit": "Bay 2"},
    {
        "Crane": [
            Stay("Hall", 1, 2, activity="Strip"),
            Stay("Hall", 3, 4),
            Stay("Bay 2", 5, 7, activity="Fit"),
        ],
        "Jack#1": [
            Stay("Yard", 1, 1),
            Stay("Bay 1", 2, 3, activity="Weld"),
            Stay("Bay 1", 4, 4),
            Stay("Bay 2", 5, 7, activity="Fit"),
        ],
        **dict.fromkeys(
            ("Jack#2", "Jack#3"),
            (Stay("Hall", 1, 1), Stay("Hall", 2, 2, activity="Strip"), Stay("Yard", 3, 7)),
        ),
    },
    cost=62.75,
)
CLASSIC = dsap_rs.generate(rows="WD", columns=2, periods=4, durations=(1, 2), demands=(1, 2))

LOCATIONS = (
    "name,kind,x,y,capacity,closed\nBay 1,workspace,0,0,,2027-03-08 to 2027-03-09\n"
    "Bay 2,workspace,4,0.5,,\nYard,depot,9,3,unlimited,\nShed,depot,0,3,3,2027-03-01\n"
)
DATED = {
    "locations.csv": LOCATIONS,
    "activities.csv": (
        "name,start,end,resources,workspaces\n"
        "Strip,2027-03-01,2027-03-03,Crane; 2 x Jack (from 2027-03-02 to 2027-03-03),Bay 1\n"
        "Weld,2027-03-04 08:00,2027-03-05 17:00,Jack,\nFit,5 Mar 2027,25/03/2027,Crane,Bay 2\n"
    ),
    "resources.csv": (
        "name;count;size;cost_per_distance;origin;on_site;depots\nCrane;1;2;2,5;Yard;;Yard\n"
        "Jack;2;1;1;;2027-03-01 to 2027-03-06;\n"
    ),
    "roads.csv": (
        "from,to,length,one_way\nBay 1,Gate,2,no\nBay 2,Gate,1.5,\nYard,Gate,4,\nShed,Gate,1,\n"
        "Bay 1,Bay 2,1,yes\n"
    ),
    "settings.csv": "setting,value\nname,Outage\nidle_moves,yes\n",
}
SHARED = {
    "locations.csv": "name,kind,x,y,capacity\nHall,both,0,0,4\nBay,workspace,3,0,2.5\n",
    "activities.csv": "name,start,end,resources\nStrip,1,2,Crane\nFit,4,4,2 x Jack\n",
}
# The other rules of version 2, as people type them.
RULES = {
    "locations.csv": (
        "name,kind,x,y,z,max_activities,limits.weight (t),limits,rent,width,depth,outline,level\n"
        "Hall,both,0,0,,any,40,people: 12,0.5,10,8.5,,Ground\n"
        'Deck,workspace,20,0,6,2,12.5,,,,,"16, -3; 24, -3; 24, 3.5",1\n'
        "Yard,depot,0,30,,,,,,,,,ground\nGate,gate,-10,30,,,,,,,,,\n"
    ),
    "activities.csv": (
        "name,start,end,resources,size,place_costs,loads,tags\n"
        "Strip,1,2,Crane,2,Hall: 4; Deck: 0.5,people=3,\n"
        "Weld,2,3,2 x Jack,,,weight: 1.5; people: 2,Hot work; noisy\nPaint,5,6,Solvent,,,,\n"
    ),
    "resources.csv": (
        "name;count;origin;destination;on_site;loads.weight;tags\nCrane;1;Gate;Gate;first use to "
        "last use;10,5;\nJack;2;;;;0,25;\nSolvent;1;Gate;;2 to last use;;flammable\n"
    ),
    "zones.csv": (
        "name,locations,capacity,limits,max_activities,max_moves,per\n"
        "Slab,Hall; Deck,20,weight: 45,3,,\nHoist,Deck,,,,4,2\n"
    ),
    "separations.csv": "between,distance\nhot work; flammable,15\nnoisy and noisy,2.5\n",
    "pins.csv": "unit,location,start,end\nJack#2,Yard,5,6\n",
    "flows.csv": "from,to,amount\nStrip,Weld,1.5\n",
    "drawing.csv": "image,x,y,scale,level\nground.svg,-12,-5,0.05,Ground\n",
    "settings.csv": "setting,value\nwait_in_place,yes\nversion,2\n",
}
DATED_RULES = RULES | {
    "activities.csv": (
        "name,start,end,resources,loads.people,tags\nStrip,2027-03-01,2027-03-02,Crane,3,noisy\n"
        "Weld,2027-03-02,2027-03-03,2 x Jack,2,hot work\nPaint,2027-03-15,2027-03-16,Solvent,,\n"
    ),
    "resources.csv": (
        "name,count,origin,destination,on_site,loads,tags\nCrane,2,Gate,Gate,first use to last use,"
        "weight: 10.5,\nJack,2,,,,,\nSolvent,1,Gate,,2027-03-02 to last use,,flammable\n"
    ),
    "pins.csv": "unit,location,start,end\nJack#2,Yard,2027-03-08,2027-03-09\n",
}
NUMBERED = {
    "locations.csv": "name,kind,closed\nBay,workspace,3; 5 to 6\nYard,depot,\n",
    "activities.csv": "name,start,end,resources\nStrip,1,2,Crane\nFit,4,4,2 x Jack; Crane\n",
    "distances.csv": ",Bay,Yard\nBay,0,2.5\nYard,,0\n",
    "periods.csv": "period,label\n1,a\n2,b\n3,c\n4,d\n",
    "settings.csv": "setting,value\nperiods,4\nmetric,euclidean\n",
}
XER = p6(
    [p6_task(1, "Strip"), p6_task(2, "Fit", 3, 5, act_start_date="2027-03-03 09:00", wbs_id=1)],
    [p6_use(1), p6_use(2, units=2, target_start_date="2027-03-04 08:00"), p6_use(2, 2)],
    PROJWBS=[{"proj_id": 1, "proj_node_flag": "Y", "wbs_name": "Outage"}],
    ACTVTYPE=[{"actv_code_type_id": 1, "actv_code_type": "Area"}],
    ACTVCODE=[{"actv_code_id": 7, "actv_code_type_id": 1, "short_name": "Bay 1"}],
    TASKACTV=[{"task_id": 1, "actv_code_id": 7}],
    UDFTYPE=[{"udf_type_id": 3, "table_name": "TASK", "udf_type_label": "Zone"}],
    UDFVALUE=[{"udf_type_id": 3, "fk_id": 2, "udf_text": "Bay 2", "udf_number": "2.00"}],
)
MS_PROJECT = ms_project(
    [
        ms_task(1, "Strip", Summary=0, ExtendedAttribute={"FieldID": 5, "Value": "Bay 1"}),
        ms_task(2, "Fit", 3, 5, Active=1, OutlineCode={"FieldID": 6, "ValueID": 1}),
    ],
    [ms_use(1), ms_use(2, units=2, Start="2027-03-04T08:00:00"), ms_use(2, 3)],
    ExtendedAttributes={"ExtendedAttribute": {"FieldID": 5, "Alias": "Area"}},
    OutlineCodes={
        "OutlineCode": {
            "FieldID": 6,
            "Alias": "Zone",
            "Values": {"Value": {"ValueID": 1, "Value": "Bay 2"}},
        }
    },
)
REFERENCE = "name,best,note\ns01,12,proved\ns02,3.5,\ns03,-,\n"


def _project(duration, **fields):
    activities = [
        {"name": "Dig", "duration": duration, "needs": {"Crane": 1, "Pump": 2}},
        {"name": "Cut", "duration": 2, "needs": ["Crane"]},
        {"name": "Lay", "duration": 1, "predecessors": ["Dig"], "needs": {"Pump": 3}},
        {"name": "End", "duration": 0, "predecessors": ["Cut", "Lay"]},
    ]
    resources = [
        {"name": "Crane", "capacity": 1, "cost": 9.5},
        {"name": "Pump", "capacity": 3, "cost": [[2, 10], [5, 18]]},
    ]
    header = {"format": "dsap-project", "version": 1}
    return json.dumps(header | fields | {"resources": resources, "activities": activities})


_RISK = {"deadline": 5, "scenarios": {"dry": 0.75, "wet": 0.25}, "lateness_penalty": 4}
PROJECTS = [
    _project(3),
    _project(3, deadline=5),
    _project({"dry": 2, "wet": 5}, **_RISK),
    _project({"dry": 2, "wet": 5}, **_RISK, objective="mean-variance", variance_weight=0.1),
]
PROJECT_TABLES = {
    "activities.csv": (
        "name,duration dry,duration wet,predecessors,needs\nDig,2,5,,Crane; 2 x Pump\n"
        "Cut,2,2,,Crane\nLay,1,1,Dig; Cut,3 x Pump\n"
    ),
    "resources.csv": "name,capacity,cost\nCrane,1,9.5\nPump,3,up to 2: 10; up to 5: 18\n",
    "scenarios.csv": "name,probability\ndry,0.75\nwet,0.25\n",
    "settings.csv": "setting,value\ndeadline,6\nlateness_penalty,4\n",
}
PATTERSON = "4 2\n2 6\n0 0 0 2 2 3\n4 2 0 1 4\n5 1 3 1 4\n0 0 0 0\n"
PSPLIB = """\
jobs (incl. supersource/sink ):  3
  - renewable                 :  1   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
***
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          1           2
   2        1          1           3
   3        1          0
***
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
  1      1     0       0
  2      1     4       2
  3      1     0       0
***
RESOURCEAVAILABILITIES:
  R 1
    2
***
"""

_ROUTES = [("Shaft", "Saw", 2), ("Shaft", "Lathe", 3), ("Hub", "Lathe", 4), ("Hub", "Saw", 0)]
SHOP = json.dumps(
    {
        "format": "dsap-shop",
        "machines": ["Saw", "Lathe"],
        "operations": [
            {"job": job, "machine": on, "duration": time, "step": step, "name": f"Step {step}"}
            for step, (job, on, time) in enumerate(_ROUTES)
        ],
    }
)
SHOP_TABLES = {
    "operations.csv": "job,machine,duration\n" + "".join(f"{a},{b},{c}\n" for a, b, c in _ROUTES),
    "machines.csv": "name\nSaw\nLathe\n",
}
SHOP_TEXTS = ["two\n2 2\n0 2 1 3\n1 4 -1 -1\n", "2 2 7 7\nTimes\n2 3\n4 1\nMachines\n1 2\n2 1\n"]

MACHINE = json.dumps(
    {
        "format": "dsap-machine",
        "jobs": [
            {"name": "Red", "duration": 3, "due_from": 4, "due_by": 6, "earliness_cost": 0.5},
            {"name": "Blue", "duration": 2, "due_by": 3, "tardiness_cost": 4},
            {"name": "Grey", "duration": 1, "due_by": 12},
        ],
        "setups": [[0, 1, 2], [3, 0, 1], [1, 1, 0]],
    }
)
MACHINE_TABLES = {
    "jobs.csv": "name,duration,due_from,due_by,tardiness_cost\nRed,3,4,6,2.5\nBlue,2,,3,\n",
    "setups.csv": ",Red,Blue\nRed,0,1\nBlue,3,\n",
}
MACHINE_TEXT = "2\n1 3 4 6 0.5 1\n2 2 3 3 1 4\n0 1\n3 0\n"


def workbook(tables):
    """CSV files as sheets, with true numbers and dates, a formula and a merged cell."""
    with xlsxwriter.Workbook(packed := BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2027, 1, 1)})
        timed = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        for name, text in tables.items():
            sheet = book.add_worksheet(name.removesuffix(".csv"))
            sheet.merge_range("P1:P2", "note")
            sheet.write_formula("Q2", "=1+1", None, 2)
            delimiter = ";" if text.startswith("name;") else ","
            for row, cells in enumerate(csv.reader(text.splitlines(), delimiter=delimiter)):
                for column, cell in enumerate(cells):
                    value = _typed(cell)
                    sheet.write(row, column, value, timed if type(value) is datetime else None)
    return packed.getvalue()


def _typed(cell):
    for convert in (float, datetime.fromisoformat):
        try:
            return convert(cell) if " to " not in cell else cell
        except ValueError:
            continue
    return cell
