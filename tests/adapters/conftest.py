import pytest

from fairseat.formats import parse
from fairseat_server.service import start


@pytest.fixture(scope="module")
def address():
    with start("127.0.0.1:0", parse) as server:
        yield server.address
