"""However a caller leaves, the server hears of it."""

import asyncio
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import fairseat
from fairseat_api import ServiceError
from tests.client.stand_in import CLUB, OUTCOME, failing
from tests.service.servers import until

either_rpc = pytest.mark.parametrize("on_progress", [None, id], ids=["unary", "watched"])

ELECT = """
import signal, sys, fairseat
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
client = fairseat.connect(sys.argv[1])
try:
    client.elect(fairseat.Profile.from_ballots([["Ann"]]), 1, on_progress={})
except KeyboardInterrupt:
    input()  # stay connected, so that only a cancel can stop the server's work
"""


@pytest.mark.parametrize("on_progress", ["None", "print"])
def test_ctrl_c(stand_in, on_progress):
    stand_in.script = [stand_in.hang]
    command = [sys.executable, "-uc", ELECT.format(on_progress), stand_in.address]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            assert stand_in.began.wait(30)
            if on_progress == "print":  # until gRPC hands the stream over, it cannot be cancelled
                assert process.stdout.readline().startswith(b"Progress(")
            process.send_signal(signal.SIGINT)
            assert stand_in.ended.wait(10)
            assert process.poll() is None
        finally:
            process.kill()


@either_rpc
def test_a_cancelled_task(stand_in, loop, on_progress):
    async def cancel_then_call():
        async with fairseat.connect_async(stand_in.address) as client:
            task = asyncio.create_task(client.elect(CLUB, 2, on_progress=on_progress))
            assert await asyncio.to_thread(stand_in.began.wait, 10)
            task.cancel()
            assert await asyncio.to_thread(stand_in.ended.wait, 10)
            return task.cancelled(), await client.elect(CLUB, 2)

    stand_in.script = [stand_in.hang]
    assert asyncio.run_coroutine_threadsafe(cancel_then_call(), loop).result() == (True, OUTCOME)


@pytest.mark.parametrize("kind", [KeyError, ValueError, grpc.RpcError])
def test_what_on_progress_raises_reaches_the_caller(connect, stand_in, kind):
    def on_progress(progress):
        assert stand_in.began.wait(10)
        raise kind("mine")

    stand_in.script = [stand_in.hang]
    with pytest.raises(kind, match="mine"):
        connect(stand_in.address).elect(CLUB, 2, on_progress=on_progress)
    assert stand_in.ended.wait(10)


@either_rpc
def test_closing_ends_running_and_later_calls(connect, stand_in, on_progress):
    stand_in.script, client = [stand_in.hang], connect(stand_in.address)
    with ThreadPoolExecutor() as pool:
        call = pool.submit(client.elect, CLUB, 2, on_progress=on_progress)
        assert stand_in.began.wait(10)
        client.close()
        assert str(call.exception(10)) == "the client is closed"
    assert stand_in.ended.wait(10)
    with pytest.raises(ServiceError, match="closed"):
        client.catalogue()


def test_closing_ends_the_retries(connect, stand_in):
    stand_in.script, client = [failing("UNAVAILABLE")] * 30, connect(stand_in.address, retries=30)
    with ThreadPoolExecutor() as pool:
        call = pool.submit(client.elect, CLUB, 2)
        until(lambda: stand_in.requests)
        client.close()
        assert call.exception(10).code == "CANCELLED"
