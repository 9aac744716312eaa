import pytest

from dsap_rs import Activity, Instance, Location, Need, Plan, Resource, Stay


@pytest.fixture
def site():
    return Instance(
        [
            Location("Bay", "workspace", 0, 0),
            Location("Pit", "workspace", 4, 0),
            Location("Yard", "depot", 0, 3, capacity=4),
            Location("Shed", "depot", 4, 3),
        ],
        [Resource("Crane", size=3, cost_per_move=10, origin="Shed"), Resource("Welder", count=2)],
        [
            Activity("Lift", 1, 2, ["Crane"]),
            Activity("Weld", 2, 4, ["Welder", Need("Welder", start=4)]),
        ],
    )


@pytest.fixture
def plan():
    """A plan for `site`. The crane's moves cost 17 and 13, and the welders' 3 and 7."""
    return Plan(
        {"Lift": "Bay", "Weld": "Pit"},
        {
            "Crane": [Stay("Bay", 1, 2), Stay("Yard", 3, 4)],
            "Welder#1": [Stay("Shed", 1, 1), Stay("Pit", 2, 4)],
            "Welder#2": [Stay("Yard", 1, 3), Stay("Pit", 4, 4)],
        },
        40,
    )
