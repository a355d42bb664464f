"""Two real servers, of which one is lost."""

import itertools
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import fairseat
from tests.cli.running import TOWN
from tests.client.servers import eventually, serving

CALLERS = 6


def test_a_replica_killed_under_load_loses_no_call(connect):
    profile = fairseat.load(TOWN)
    expected = {seats: fairseat.elect(profile, seats) for seats in range(1, CALLERS + 1)}
    answered, done = dict.fromkeys(expected, 0), threading.Event()

    def keep_calling(seats):
        for on_progress in itertools.cycle([None, id, id]):
            if done.is_set():
                return
            assert client.elect(profile, seats, on_progress=on_progress) == expected[seats]
            answered[seats] += 1

    def served(replica):
        return sum(call["code"] == "OK" for call in replica.events("call"))

    def all_wait():
        before = dict(answered)
        time.sleep(0.3)
        return answered == before

    with serving() as victim, serving() as survivor, ThreadPoolExecutor(CALLERS) as pool:
        addresses = [victim.address, survivor.address]
        for address in addresses:
            connect(address, retries=30).elect(profile, 1)
        client = connect(addresses)
        callers = [pool.submit(keep_calling, seats) for seats in expected]
        try:
            eventually(lambda: served(victim) >= 30 and served(survivor) >= 30)
            # Frozen first, so that it is certain to die with calls in hand.
            victim.signal(signal.SIGSTOP)
            eventually(all_wait)
            stalled = dict(answered)
            victim.signal(signal.SIGKILL)
            eventually(
                lambda: (
                    all(answered[seats] >= stalled[seats] + 20 for seats in expected)
                    or any(caller.done() for caller in callers)
                )
            )
        finally:
            done.set()
            victim.signal(signal.SIGKILL)
        assert [caller.exception() for caller in callers] == [None] * CALLERS
