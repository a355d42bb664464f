import asyncio
import socket
import threading
from contextlib import ExitStack

import pytest

import fairseat
from tests.client.stand_in import StandIn
from tests.service.servers import served


class Awaited:
    """An asyncio client whose calls block, so that one test serves both clients."""

    def __init__(self, client, loop):
        self._client, self._loop = client, loop

    def __getattr__(self, name):
        def call(*args, **kwargs):
            coroutine = getattr(self._client, name)(*args, **kwargs)
            return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

        return call


@pytest.fixture(scope="session")
def loop():
    """gRPC serves one running loop well, so every test uses this one."""
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    yield loop
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


@pytest.fixture(params=["blocking", "asyncio"])
def connect(request, loop):
    """Opens clients of either kind, which are closed after the test."""

    def opened(*args, **options):
        if request.param == "blocking":
            client = fairseat.connect(*args, **options)
        else:
            client = Awaited(fairseat.connect_async(*args, **options), loop)
        stack.callback(client.close)
        return client

    with ExitStack() as stack:
        yield opened


@pytest.fixture(scope="session")
def server():
    """The address of a real server."""
    with served() as running:
        yield running.address


@pytest.fixture
def stand_in():
    with StandIn() as running:
        yield running


@pytest.fixture
def held():
    """A socket with a port of its own, on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held


@pytest.fixture
def dead_address(held):
    return f"127.0.0.1:{held.getsockname()[1]}"
