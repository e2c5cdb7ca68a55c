import branchwise
import pytest


@pytest.fixture
def session():
    with branchwise.Session() as own:
        yield own
