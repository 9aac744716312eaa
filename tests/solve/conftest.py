import pytest

import dsap_rs


@pytest.fixture(params=["auto", "gfl", "ts"])
def method(request):
    """The published methods share one driver; test_published.py and `best` go through them all."""
    return request.param


@pytest.fixture
def instances(pytestconfig):
    return pytestconfig.rootpath / "instances"


@pytest.fixture
def costa(instances):
    return dsap_rs.read(instances / "published" / "costa-example.json")


@pytest.fixture
def site(instances):
    """Too large for a short search to finish, with pools and most other fields."""
    return dsap_rs.read(instances / "sites" / "r08.json")
