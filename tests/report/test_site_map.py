from itertools import combinations
from random import Random

import numpy as np
import pytest

from dsap_rs import Activity, Instance, Location
from dsap_rs.report.site_map import embed, site_map

JOB = Activity("Job", 1, 1)


def site(points, **settings):
    places = [Location(f"W{index}", "workspace", *point) for index, point in enumerate(points)]
    return Instance(places, [], [JOB], **settings)


def gaps(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def boxes(instance):
    """The least and the greatest corner of each location."""
    outlines = [np.array(shape.outline) for shape in site_map(instance).shapes]
    return [(outline.min(axis=0), outline.max(axis=0)) for outline in outlines]


def assert_all_are_apart(instance):
    found = boxes(instance)
    assert all((high > low).all() for low, high in found)
    for (low, high), (other_low, other_high) in combinations(found, 2):
        assert (np.minimum(high, other_high) - np.maximum(low, other_low) < 1e-9).any()


@pytest.mark.parametrize("seed", range(5))
def test_a_flat_site_is_recovered_from_its_distances(seed):
    distances = gaps(np.random.default_rng(seed).uniform(0, 100, (12, 2)))
    drawn = gaps(embed(distances))
    assert drawn / drawn.max() == pytest.approx(distances / distances.max(), abs=1e-6)


def test_a_barred_route_does_not_squash_the_rest():
    drawn = gaps(embed(np.array([[0, 1, 1e9], [1, 0, 1], [1e9, 1, 0]])))
    assert drawn[0] / drawn[0, 1] == pytest.approx([0, 1, 2])


@pytest.mark.parametrize("seed", range(12))
def test_places_without_a_size_stay_on_their_spot_and_apart(seed):
    random = Random(seed)
    spread, count = random.choice((1, 3, 50)), random.randint(2, 40)
    points = [(random.randint(0, spread), random.randint(0, spread)) for _ in range(count)]
    points += [(10**6, 0)] * (seed % 2)
    assert_all_are_apart(site(points))
    for point, (low, high) in zip(points, boxes(site(points)), strict=True):
        assert points.count(point) > 1 or (low + high) / 2 == pytest.approx(point)
    distances = gaps(np.array(points))
    assert_all_are_apart(site([()] * len(points), distances=distances))


def test_a_place_without_a_size_keeps_off_one_that_has():
    hall = Location("Hall", "workspace", 0, 0, width=100, depth=20)
    assert_all_are_apart(Instance([hall, Location("Hut", "depot", 53, 0)], [], [JOB]))


@pytest.mark.parametrize(
    "instance",
    [
        site([(3, 3)]),
        site([(3, 3)] * 5),
        site([(0, y) for y in range(12)]),
        site([(-1e100, 0), (1e100, 1e-100), (0, 0)]),
        site([()], distances=[[0]]),
        site([(), (1, 2), ()], distances=np.zeros((3, 3))),
        site([()] * 7, distances=1 - np.eye(7)),
    ],
)
def test_degenerate_sites(instance):
    assert_all_are_apart(instance)


@pytest.mark.parametrize(
    ("heights", "names", "floors"),
    [
        ([(0, None), (0, None)], [""], [0, 0]),
        ([(4.5, None), (0, None), (4.5, None)], ["Height 0", "Height 4.5"], [1, 0, 1]),
        ([(9, "Deck"), (0, 1), (9, None), (8, "Deck")], ["Level 1", "Deck"], [1, 0, 1, 1]),
        ([(0, "Upper"), (0, "Lower")], ["Upper", "Lower"], [0, 1]),
        ([(z, None) for z in range(13)], [""], [0] * 13),
    ],
)
def test_floors_are_levels_or_else_heights(heights, names, floors):
    places = [
        Location(f"W{x}", "workspace", x, 0, z=z, level=level)
        for x, (z, level) in enumerate(heights)
    ]
    layout = site_map(Instance(places, [], [JOB]))
    assert [floor.name for floor in layout.floors] == names
    assert [shape.floor for shape in layout.shapes] == floors
