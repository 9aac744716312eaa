"""Small plans, worked out by hand, for the tests of reports."""

from dsap_rs import Activity, Instance, Location, Need, Plan, Resource, Solver
from solving import plan_of

DATES = ["2027-04-05", "2027-04-06", "2027-04-07", "2027-04-08"]
HOSTILE = [
    "</script><script>document.title='run'</script>",
    "=1+1",
    "<img src=x onerror=\"document.title='run'\">",
    "<!--<script>",
    "{{ 7*7 }} ${7*7} &amp;",
    "__proto__",
    "<r>&</r>",
    "@SUM(A1)",
    "-2+3",
    "{=1+1}",
    'Кран "7",\u2028😀',
]


def yard(labels=DATES, **claims) -> tuple[Instance, Plan]:
    """Four moves that cost 35, 3, 25 and 3. Welder#2 never leaves the shed."""
    instance = Instance(
        [
            Location("Bay", "workspace", 0, 0),
            Location("Dock", "workspace", 5, 0, closed=[(1, 1)]),
            Location("Yard", "depot", 3, 0, capacity=4),
            Location("Shed", "depot", 5, 3),
        ],
        [
            Resource("Crane", size=4, cost_per_distance=10, cost_per_move=5),
            Resource("Welder", count=2, size=0.1),
        ],
        [
            Activity("Lift", 1, 1, ["Crane"]),
            Activity("Repair", 3, 4, [Need("Welder", 1, start=3, end=3), "Crane"]),
        ],
        name="yard",
        period_labels=labels,
    )
    plan = plan_of(
        {"Lift": "Bay", "Repair": "Dock"},
        {
            "Crane": "Bay Yard Dock Dock",
            "Welder#1": "Shed Shed Dock Shed",
            "Welder#2": "Shed Shed Shed Shed",
        },
    )
    return instance, Plan(plan.activities, plan.resources, 66, **claims)


def hostile() -> tuple[Instance, Plan]:
    """Each hostile name is a resource, an activity, its workspace and the label of its period."""
    instance = Instance(
        [
            *(Location(name, "workspace", x, 0) for x, name in enumerate(HOSTILE)),
            Location("+Yard", "depot", 0, 1),
        ],
        HOSTILE,
        [Activity(name, at, at, [name], workspaces=[name]) for at, name in enumerate(HOSTILE, 1)],
        name=HOSTILE[0],
        period_labels=HOSTILE,
    )
    return instance, Solver(instance, threads=1).run(iterations=0).plan
