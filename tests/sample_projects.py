"""Projects that the tests of scheduling share."""

import random
from pathlib import Path

from dsap_rs.schedule import Pool, Project, Task

STATION = Path(__file__).resolve().parents[1] / "instances" / "pump-station"


def shed(**fields):
    """Its critical path, dig -> pour -> open, takes 5. With one crane it takes 7."""
    tasks = [
        Task("dig", 2, needs=["crane"]),
        Task("pour", 3, ["dig"], {"crane": 1, "pump": 2}),
        Task("fence", 2, needs=["crane"]),
        Task("open", 0, ["pour", "fence"]),
    ]
    pools = [Pool("crane", 1, cost=10), Pool("pump", 2, cost=[(3, 5), (4, 9)])]
    return Project(tasks, pools, **{"name": "shed"} | fields)


def two_lifts(**fields):
    """One crane costs 10, and is late by 2 when it is wet. A second one avoids that."""
    tasks = [Task(name, {"dry": 2, "wet": 3}, needs=["crane"]) for name in "ab"]
    usual = {"deadline": 4, "lateness_penalty": 3, "scenarios": {"dry": 0.25, "wet": 0.75}}
    return Project(tasks, [Pool("crane", cost=10)], **usual | fields)


def random_project(seed, size=6):
    """Its activities are in no helpful order, and some take no time."""
    draw = random.Random(seed)
    tasks = [
        Task(
            f"t{index}",
            draw.randint(0, 3),
            [f"t{before}" for before in range(index) if draw.random() < 0.25],
            {name: draw.randint(0, 2) for name in "xy"},
        )
        for index in range(size)
    ]
    draw.shuffle(tasks)
    return Project(
        tasks, [Pool(name, draw.randint(2, 4), cost=draw.randint(1, 9)) for name in "xy"]
    )
