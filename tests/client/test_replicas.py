"""Two real servers, of which one is lost."""

import itertools
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import fairseat
from tests.cli.running import TOWN
from tests.service.servers import served, until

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

    def all_wait():
        before = dict(answered)
        time.sleep(0.3)
        return answered == before

    with served() as victim, served() as survivor, ThreadPoolExecutor(CALLERS) as pool:
        victim.settle()
        survivor.settle()
        client = connect([victim.address, survivor.address])
        callers = [pool.submit(keep_calling, seats) for seats in expected]
        try:
            until(lambda: all(len(r.events("call", code="OK")) >= 30 for r in (victim, survivor)))
            # Frozen first, so that it is certain to die with calls in hand.
            victim.process.send_signal(signal.SIGSTOP)
            until(all_wait)
            stalled = dict(answered)
            victim.process.kill()
            until(
                lambda: (
                    all(answered[seats] >= stalled[seats] + 20 for seats in expected)
                    or any(caller.done() for caller in callers)
                )
            )
        finally:
            done.set()
            victim.process.kill()
        assert [caller.exception() for caller in callers] == [None] * CALLERS
