import grpc
import pytest

from fairseat.formats import parse
from fairseat_api.v1.committee_service_pb2_grpc import CommitteeServiceStub
from fairseat_client import connect
from fairseat_server.service import start


@pytest.fixture
def server():
    """A server on a free loopback port."""
    with start("127.0.0.1:0", parse) as running:
        yield running


@pytest.fixture
def client(server):
    with connect(server.address) as remote:
        yield remote


@pytest.fixture
def channel(server):
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as opened:
        yield opened


@pytest.fixture
def stub(channel):
    return CommitteeServiceStub(channel)
