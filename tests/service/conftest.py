import pytest

from fairseat_client import connect
from tests.service.servers import PORTS, served


@pytest.fixture(scope="session")
def shared_server():
    with served("--workers", 2) as running:
        yield running


@pytest.fixture
def server(shared_server):
    """A server with the default limits and two long calls at once, which is idle."""
    shared_server.settle()
    return shared_server


@pytest.fixture(params=PORTS)
def either(server, request):
    """That server, on each of its ports."""
    return server.at(request.param)


@pytest.fixture
def client(shared_server):
    with connect(shared_server.address) as remote:
        yield remote


@pytest.fixture
def channel(shared_server):
    return shared_server.channel


@pytest.fixture
def stub(shared_server):
    return shared_server.stub
