"""What the files in `version1` hold, with every field in use. All of it is invented.

Those files are never written again: they stand for the files that users already have.
"""

from dsap_rs import Activity, Instance, Location, Need, Plan, Resource, Stay
from dsap_rs.schedule import Job, Machine, Operation, Pool, Project, Scenario, Schedule, Shop, Task

INSTANCE = Instance(
    [
        Location("Bay 1", "workspace", 0, 0),
        Location("Bay 2", "workspace", 20, 0, closed=[(3, 3)]),
        Location("Yard", "depot", 0, 12.5, capacity=8),
    ],
    [
        Resource(
            "Crane", size=4, cost_per_distance=10, cost_per_move=50, origin="Yard", depots=["Yard"]
        ),
        Resource("Welder", 2, on_site=(2, 3)),
    ],
    [
        Activity("Lift", 1, 1, ["Crane"], workspaces=["Bay 1"]),
        Activity("Repair", 2, 3, [Need("Welder", 2), Need("Crane", start=3, end=3)]),
    ],
    name="Halle Süd",
    periods=4,
    period_labels=["Mon", "Tue", "Wed", "Thu"],
    distances=[[0, 20, 12.5], [21, 0, 30], [13, 31, 0]],
    metric="euclidean",
    idle_moves=True,
)
PLAN = Plan(
    {"Lift": "Bay 1", "Repair": "Bay 1"},
    {
        "Crane": [Stay("Bay 1", 1, 1), Stay("Yard", 2, 2), Stay("Bay 1", 3, 3), Stay("Yard", 4, 4)],
        "Welder#1": [Stay("Bay 1", 2, 3)],
        "Welder#2": [Stay("Bay 1", 2, 3)],
    },
    710,
    instance="Halle Süd",
    status="optimal",
    lower_bound=710,
)

PROJECT = Project(
    [Task("dig", 2, needs={"crane": 1}), Task("pour", 3, ["dig"], {"crane": 1, "pump": 2})],
    [Pool("crane", 1, cost=10.5), Pool("pump", 2, cost=[(3, 5), (4, 9)])],
    name="shed",
)
SCENARIOS = Project(
    [Task(name, {"dry": 2, "wet": 3}, needs=["crane"]) for name in "ab"],
    [Pool("crane", cost=10)],
    name="lifts",
    deadline=4,
    scenarios={"dry": 0.25, "wet": 0.75},
    objective="mean-variance",
    lateness_penalty=3,
    variance_weight=0.5,
)
MACHINE = Machine(
    [Job("a", 3, 4, due_from=2, earliness_cost=0.5, tardiness_cost=2), Job("b", 2, 5)],
    [[0, 1], [3, 0]],
    name="press",
)
SHOP = Shop(
    [
        Operation("gate", "welder", 4, step=20, name="weld"),
        Operation("gate", "saw", 2, step=10),
        Operation("post", "saw", 3),
    ],
    ["saw", "welder", "drill"],
    name="fence",
)
PROBLEMS = {"project": PROJECT, "scenarios": SCENARIOS, "machine": MACHINE, "shop": SHOP}


def _work(resources, *activities):
    return {"resources": resources, "activities": [Activity(*each) for each in activities]}


_SHED = _work(
    ["crane", Resource("pump", 2)],
    ("dig", 1, 2, ["crane"]),
    ("pour", 3, 5, ["crane", Need("pump", 2)]),
)
_LIFTS = _work(["crane"], ("a", 1, 3, ["crane"]), ("b", 4, 6, ["crane"]))
_OUTCOMES = [
    Scenario(name="dry", starts=(0, 2), makespan=4, cost=10, ideal_cost=10, regret=0),
    Scenario(name="wet", starts=(0, 3), makespan=6, cost=16, ideal_cost=16, regret=0),
]
_PRESS = _work(["Machine", "a", "b"], ("a", 1, 3, ["Machine", "a"]), ("b", 5, 6, ["Machine", "b"]))
_FENCE = _work(
    ["saw", "welder", "drill", "gate", "post"],
    ("gate, step 10", 1, 2, ["saw", "gate"]),
    ("gate, step 20", 3, 6, ["welder", "gate"]),
    ("post, step 1", 3, 5, ["saw", "post"]),
)
# Each with the problem that it answers.
SCHEDULES = {
    "makespan": (
        PROJECT,
        Schedule([0, 2], 5, name="shed", status="optimal", lower_bound=5, **_SHED),
    ),
    "cost": (
        PROJECT.replace(deadline=5),
        Schedule([0, 2], 15.5, name="shed", capacities=[1, 2], **_SHED),
    ),
    "regret": (
        SCENARIOS.replace(objective="regret"),
        Schedule([0, 3], 0, name="lifts", capacities=[1], scenarios=_OUTCOMES, **_LIFTS),
    ),
    "mean-variance": (
        SCENARIOS,
        Schedule([0, 3], 17.875, name="lifts", capacities=[1], scenarios=_OUTCOMES, **_LIFTS),
    ),
    "machine": (MACHINE, Schedule([0, 4], 1, name="press", lower_bound=0.5, **_PRESS)),
    "shop": (SHOP, Schedule([[0, 2], [2]], 6, name="fence", **_FENCE)),
}
