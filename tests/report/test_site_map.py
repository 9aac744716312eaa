from itertools import combinations
from random import Random

import numpy as np
import pytest

from dsap_rs import Activity, Instance, Location
from dsap_rs.report.site_map import embed, site_map


def site(points, **settings):
    places = [Location(f"W{index}", "workspace", *point) for index, point in enumerate(points)]
    return Instance(places, [], [Activity("Job", 1, 1)], **settings)


def gaps(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def assert_every_room_is_clear(layout):
    assert min(layout.room) > 40
    half = np.array(layout.room) / 2
    assert (np.array(layout.points) >= half).all()
    assert (np.array(layout.points) + half <= (layout.width, layout.height)).all()
    for first, second in combinations(layout.points, 2):
        assert (np.abs(np.subtract(first, second)) >= 1.9 * half).any()


@pytest.mark.parametrize("seed", range(5))
def test_a_flat_site_is_recovered_from_its_distances(seed):
    distances = gaps(np.random.default_rng(seed).uniform(0, 100, (12, 2)))
    drawn = gaps(embed(distances))
    assert drawn / drawn.max() == pytest.approx(distances / distances.max(), abs=1e-6)


def test_a_barred_route_does_not_squash_the_rest():
    drawn = gaps(embed(np.array([[0, 1, 1e9], [1, 0, 1], [1e9, 1, 0]])))
    assert drawn[0] / drawn[0, 1] == pytest.approx([0, 1, 2])


def test_x_runs_right_and_y_up():
    origin, east, north = site_map(site([(0, 0), (9, 0), (0, 4)])).points
    assert east[0] > origin[0] == pytest.approx(north[0], abs=0.2)
    assert north[1] < origin[1] == pytest.approx(east[1], abs=0.2)


@pytest.mark.parametrize("seed", range(12))
def test_crowded_locations_are_parted(seed):
    random = Random(seed)
    spread, count = random.choice((1, 3, 50)), random.randint(2, 40)
    points = [(random.randint(0, spread), random.randint(0, spread)) for _ in range(count)]
    far_off = [(10**6, 0)] if seed % 2 else []
    assert_every_room_is_clear(site_map(site(points + far_off)))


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
    assert_every_room_is_clear(site_map(instance))
