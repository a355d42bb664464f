"""Starting, stopping, cancelling and failing."""

import io
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from fairseat.formats import parse
from fairseat_api import CancelledError, InputError, Profile, ServiceError
from fairseat_client import connect
from fairseat_server import engine
from fairseat_server.service import start
from fairseat_server.service.listening import listening_address

PROFILE = Profile.from_ballots([["Ann"]])
SERVE = """
from fairseat_server.service import serve
serve("127.0.0.1:0", None)
"""
ELECT = """
import signal, sys, fairseat_api, fairseat_client
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
client = fairseat_client.connect(sys.argv[1])
try:
    print(*client.elect(fairseat_api.Profile.from_ballots([["Ann"]]), 1).names)
except KeyboardInterrupt:
    input()  # stay connected, so that only a cancel can stop the server's work
"""


@pytest.fixture
def endless(monkeypatch):
    """Make elections last until they are cancelled. Gives the events of that start and end."""
    began, ended = threading.Event(), threading.Event()

    def elect(request, *, cancelled):
        began.set()
        give_up = time.monotonic() + 30
        while not cancelled() and time.monotonic() < give_up:
            time.sleep(0.005)
        ended.set()
        raise CancelledError

    monkeypatch.setattr(engine, "elect", elect)
    return began, ended


@pytest.fixture
def dead_address():
    """A port that we hold and do not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_serves_until_a_signal(stop):
    with subprocess.Popen([sys.executable, "-c", SERVE], stderr=subprocess.PIPE) as process:
        try:
            with connect(json.loads(process.stderr.readline())["address"]) as client:
                assert client.elect(PROFILE, 1).names == ("Ann",)
            process.send_signal(stop)
            assert process.wait(10) == 0
        finally:
            process.kill()
        call, last = map(json.loads, process.stderr)
    assert (call["method"], call["code"], last["event"]) == ("Elect", "OK", "stopped")


def test_ctrl_c_stops_the_servers_work(server, endless):
    began, ended = endless
    with subprocess.Popen(
        [sys.executable, "-c", ELECT, server.address],
        stdin=subprocess.PIPE,
    ) as process:
        try:
            assert began.wait(20)
            process.send_signal(signal.SIGINT)
            assert ended.wait(1)
            assert process.poll() is None
        finally:
            process.kill()


def test_stopping_cancels_running_calls(server, client, endless):
    began, ended = endless
    with ThreadPoolExecutor() as pool:
        call = pool.submit(client.elect, PROFILE, 1)
        assert began.wait(10)
        server.stop(grace=0)
        assert ended.is_set()
        assert isinstance(call.exception(), ServiceError)


def test_a_fault_is_logged_and_not_sent(client, monkeypatch, capsys):
    monkeypatch.setattr(engine, "elect", lambda request, cancelled: {}["secret"])
    with pytest.raises(ServiceError) as caught:
        client.elect(PROFILE, 1)
    assert caught.value.code == "INTERNAL"
    assert "secret" not in str(caught.value)
    assert "KeyError: 'secret'" in capsys.readouterr().err
    assert client.catalogue().rules


def test_calls_outlive_the_log(client, monkeypatch):
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    sys.stderr.close()
    assert client.elect(PROFILE, 1).names == ("Ann",)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_taken_port(server, host):
    with pytest.raises(ServiceError, match=f"{server.address}: Address already in use"):
        start(server.address.replace("127.0.0.1", host), parse)


@pytest.mark.parametrize("text", ["127.0.0.1:0", "127.9.9.9:80", "[::1]:65535"])
def test_loopback_addresses(text):
    assert str(listening_address(text)) == text


@pytest.mark.parametrize("text", ["0.0.0.0:0", "[::]:0", "192.0.2.1:0", "localhost.example:0"])
def test_addresses_beyond_loopback(text):
    with pytest.raises(InputError, match="only loopback"):
        listening_address(text)


@pytest.mark.parametrize("text", ["", "80", ":80", "localhost", "::1:80", "localhost:65536", None])
def test_malformed_addresses(text):
    with pytest.raises(InputError, match="HOST:PORT"):
        listening_address(text)


def test_unreachable_server(dead_address):
    with connect(dead_address) as client, pytest.raises(ServiceError) as caught:
        client.catalogue()
    assert str(caught.value).startswith(f"cannot reach a server at {dead_address}")
    assert caught.value.code == "UNAVAILABLE"


def test_closed_client(client):
    client.close()
    with pytest.raises(ServiceError, match="closed"):
        client.catalogue()


def test_loopback_takes_no_proxy(server, dead_address):
    plain = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
    proxied = plain | {"grpc_proxy": f"http://{dead_address}"}
    command = [sys.executable, "-c", ELECT, server.address]
    assert subprocess.check_output(command, env=proxied, timeout=30) == b"Ann\n"
