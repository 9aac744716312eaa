"""Small plans, worked out by hand, for the tests of reports."""

from dsap_rs import (
    Activity,
    Flow,
    Instance,
    Location,
    Need,
    Pin,
    Plan,
    Resource,
    Separation,
    Solver,
    Stay,
    Zone,
)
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


def shared_hall() -> tuple[Instance, Plan]:
    """Two activities share the hall, beside idle units, and the crane waits in the bay.

    The crane's move costs 4, Weld's place 7, and the flow 2 x 4.
    """
    instance = Instance(
        [
            Location("Hall", "both", 0, 0, capacity=10, max_activities=None),
            Location("Bay", "workspace", 4, 0),
        ],
        [Resource("Crane", size=3), Resource("Jack", count=4)],
        [
            Activity("Lift", 1, 2, ["Crane"], size=2),
            Activity("Weld", 2, 3, ["Jack"], size=1, place_costs={"Hall": 7, "Bay": 9}),
            Activity("Test", 3, 3, ["Crane"]),
            Activity("Paint", 4, 4, ["Jack"]),
        ],
        name="hall",
        wait_in_place=True,
        flows=[Flow("Lift", "Test", 2)],
    )
    stays = {
        "Crane": [
            Stay("Hall", 1, 2, activity="Lift"),
            Stay("Bay", 3, 3, activity="Test"),
            Stay("Bay", 4, 4),
        ],
        "Jack#1": [
            Stay("Hall", 1, 1),
            Stay("Hall", 2, 3, activity="Weld"),
            Stay("Hall", 4, 4, activity="Paint"),
        ],
        **{f"Jack#{number}": [Stay("Hall", 1, 4)] for number in (2, 3, 4)},
    }
    places = {"Lift": "Hall", "Weld": "Hall", "Test": "Bay", "Paint": "Hall"}
    return instance, Plan(places, stays, 19)


def two_floors(**settings) -> tuple[Instance, Plan]:
    """A rotor comes through the gate, is pinned on the deck, and leaves after the last period.

    Its moves cost 40 + 16 + 36, the drum's 10, and the rent 2 x 0.5 x 3 for the drum and 0.1 x 4
    for the rotor. The spare never comes.
    """
    outline = [(25, -5), (35, -5), (35, 0), (32, 0), (32, 5), (25, 5)]
    instance = Instance(
        [
            Location("Gate", "gate", 0, 0, level="Ground"),
            Location("Store", "depot", 10, 0, rent=0.5, width=8, depth=4, level="Ground"),
            Location("Bay", "both", 30, 0, outline=outline, limits={"weight": 50}, level="Ground"),
            Location("Pit", "workspace", 30, 10, level="Ground"),
            Location("Deck", "both", 30, 0, z=6, rent=0.1, width=10, depth=10, level="Upper"),
        ],
        [
            Resource(
                "Rotor",
                size=4,
                loads={"weight": 40},
                origin="Gate",
                destination="Gate",
                on_site=("first use", 4),
            ),
            Resource("Drum", size=2, tags=["solvent"], origin="Gate", on_site=(1, 3)),
            Resource("Spare", origin="Gate", on_site=("first use", "last use")),
        ],
        [
            Activity("Weld", 2, 2, ["Rotor"], tags=["hot work"]),
            Activity("Fit", 3, 3, ["Rotor"], size=1, loads={"weight": 2}),
        ],
        name="two floors",
        periods=4,
        period_labels=DATES,
        zones=[
            Zone("Slab", ["Deck", "Bay"], capacity=9, limits={"weight": 42}, max_activities=1),
            Zone("Crane", ["Deck"], max_moves=2, per=2),
        ],
        separations=[Separation(("hot work", "solvent"), 15)],
        pins=[Pin("Rotor", "Deck", 4, 4)],
        **settings,
    )
    stays = {
        "Rotor": [
            Stay("Pit", 2, 2, activity="Weld"),
            Stay("Deck", 3, 3, activity="Fit"),
            Stay("Deck", 4, 4),
        ],
        "Drum": [Stay("Store", 1, 3)],
    }
    return instance, Plan({"Weld": "Pit", "Fit": "Deck"}, stays, 105.4)


def without_resources() -> tuple[Instance, Plan]:
    """Three activities in two halls. A place costs 5, and the flows 0 and 0.1 x 3."""
    instance = Instance(
        [
            Location(name, "workspace", x, 0, capacity=5, max_activities=2)
            for name, x in (("East", 3), ("West", 0))
        ],
        [],
        [
            Activity("Cut", 1, 1, size=2, place_costs={"West": 5}),
            Activity("Bend", 1, 1, size=3),
            Activity("Pack", 1, 1, size=4),
        ],
        flows=[Flow("Cut", "Bend", 9), Flow("Bend", "Pack", 0.1)],
    )
    return instance, Plan({"Cut": "West", "Bend": "West", "Pack": "East"}, {}, 5.3, version=2)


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
