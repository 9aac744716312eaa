import pytest


@pytest.fixture
def published(pytestconfig):
    return pytestconfig.rootpath / "instances" / "published"
