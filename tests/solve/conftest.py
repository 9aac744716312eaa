import pytest

import dsap_rs
from solving import HEURISTICS


@pytest.fixture(params=HEURISTICS)
def method(request):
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
