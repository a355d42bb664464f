"""The server stays in control of its workers."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

import fairseat
from fairseat_api import wire
from fairseat_api.v1 import committee_service_pb2 as pb
from tests.service.calling import CLUB, HARD, QUICK, Refusal, elects, hard_election, health, refusal
from tests.service.servers import is_gone, until


@contextmanager
def long_calls(server, count):
    calls = [server.stub.Elect.future(hard_election()) for _ in range(count)]
    try:
        server.wait_for("open_calls", count)
        yield calls
    finally:
        for call in calls:
            call.cancel()


@contextmanager
def long_call(server):
    """A call that is well under way, and the process that works on it."""
    before = {worker: worker.cpu_times().user for worker in server.workers}
    with long_calls(server, 1) as (call,):
        (worker,) = until(lambda: [w for w in before if w.cpu_times().user > before[w] + 0.2])
        yield call, worker


def test_a_killed_worker_fails_only_its_own_call_and_is_replaced(server):
    with long_call(server) as (call, worker):
        other = server.stub.Elect.future(hard_election(time_limit=1))
        server.wait_for("busy_workers", 2)
        worker.kill()
        assert refusal(call.result) == Refusal("ABORTED", "WORKER_DIED")
    assert len(other.result().outcome.committees[0].indices) == 40
    server.settle()
    assert len(server.workers) == 3 and worker not in server.workers


def test_idle_workers_that_die_fail_no_call(server):
    before = server.metric("replaced_workers_total", cause="died")
    for worker in server.workers:
        worker.kill()
    until(lambda: server.metric("replaced_workers_total", cause="died") == before + 3)
    assert elects(server.stub)


def test_a_cancel_frees_the_worker_within_a_second(either):
    with long_call(either) as (call, _):
        call.cancel()
        until(lambda: either.metric("busy_workers") == 0, seconds=1)
    assert until(lambda: either.events("call", method="Elect", code="CANCELLED"))


def test_a_worker_that_ignores_a_cancel_is_killed(server):
    before = server.metric("replaced_workers_total", cause="overran")
    with long_call(server) as (call, worker):
        worker.suspend()
        call.cancel()
        until(lambda: is_gone(worker), seconds=3)
    until(lambda: server.metric("replaced_workers_total", cause="overran") == before + 1)


def test_a_deadline_brings_the_best_committee_and_its_audit(either):
    response = either.stub.Elect(hard_election(axioms=[{"id": "jr"}, {"id": "core"}]), timeout=3)
    outcome, report = wire.decode_outcome(response.outcome), wire.decode_report(response.report)
    covered = sum(not set(ballot).isdisjoint(outcome.committee) for ballot in HARD.ballots)
    assert not outcome.proven and covered == outcome.score < outcome.bound
    assert (report.committee, report["jr"].verdict) == (outcome.committee, "holds")


@pytest.mark.parametrize("count", [2, 4])
def test_quick_calls_and_health_pass_long_ones(server, count):
    before = server.metric("deferred_calls_total")
    with long_calls(server, count) as calls:
        server.wait_for("deferred_calls_total", before + count - 2)
        assert all(elects(server.stub) for _ in range(20))
        assert health(server.channel) == "SERVING"
        assert not any(call.done() for call in calls)


def test_a_long_call_gets_its_turn(server):
    before = server.metric("deferred_calls_total")
    with long_calls(server, 2) as (first, _):
        time.sleep(0.4)  # until both count as long
        third = server.stub.Elect.future(hard_election(time_limit=0.6))
        server.wait_for("deferred_calls_total", before + 1)
        first.cancel()
        assert len(third.result(30).outcome.committees[0].indices) == 40


def test_a_call_whose_turn_never_comes_is_refused_as_overload(either):
    with long_calls(either, 2):
        time.sleep(0.4)
        request = pb.FindCounterexampleRequest(rule={"id": "av"}, axiom={"id": "pareto"})
        refused = refusal(either.stub.FindCounterexample, request, timeout=2.5)
        assert refused == Refusal("UNAVAILABLE", "QUEUE_FULL")


def test_time_lost_to_overload_gives_a_refusal_and_never_a_worse_answer(either):
    late = {"timeout": 1.5, "metadata": [("x-waited-seconds", "10")]}
    refused = refusal(either.stub.Elect, hard_election(), **late)
    assert refused == Refusal("UNAVAILABLE", "QUEUE_FULL")
    assert either.stub.Elect(QUICK, **late).outcome.proven


def test_a_client_that_met_overload_takes_no_worse_answer_on_its_retry(server):
    with long_calls(server, 2) as calls, fairseat.connect(server.address) as client:
        time.sleep(0.4)
        before = server.metric("calls_total", reason="QUEUE_FULL")
        with ThreadPoolExecutor() as pool:
            answer = pool.submit(client.elect, HARD, 40, "cc", timeout=5)
            until(lambda: server.metric("calls_total", reason="QUEUE_FULL") > before)
            calls[0].cancel()
            assert isinstance(answer.exception(), fairseat.ServiceError)


def test_workers_compute_on_one_thread(server):
    assert elects(server.stub)
    assert [worker.num_threads() for worker in server.workers] == [1, 1, 1]


def test_progress_arrives_while_the_call_runs(either):
    stream = either.stub.WatchElect(pb.WatchElectRequest(request=hard_election()), timeout=60)
    step = wire.decode_progress(next(stream).progress)
    assert either.metric("busy_workers") == 1
    assert len(step.committee) == 40 and step.score < step.bound
    stream.cancel()
    either.wait_for("busy_workers", 0)


def test_progress_is_throttled_but_the_latest_arrives(either):
    request = pb.ElectRequest(profile=wire.encode_profile(HARD), seats=200, rule={"id": "seqpav"})
    started = time.monotonic()
    *steps, last = either.stub.WatchElect(pb.WatchElectRequest(request=request))
    assert len(steps) <= 2 + 10 * (time.monotonic() - started)
    embedded = []
    outcome = fairseat.elect(HARD, 200, "seqpav", on_progress=embedded.append)
    assert wire.decode_progress(steps[-1].progress) == embedded[-1]
    assert wire.decode_outcome(last.result.outcome) == outcome


@pytest.mark.parametrize(
    ("method", "fields"),
    [
        ("Audit", {"profile": CLUB, "committee": {"names": ["Ann", "Bo"]}}),
        ("FindCommittee", {"profile": CLUB, "seats": 2, "axiom": {"id": "core"}}),
        ("FindCounterexample", {"rule": {"id": "av"}, "axiom": {"id": "jr"}}),
    ],
)
def test_watching_changes_no_result(stub, method, fields):
    watch = getattr(pb, f"Watch{method}Request")(request=fields)
    *steps, last = getattr(stub, f"Watch{method}")(watch)
    assert steps and all(step.progress.stage for step in steps)
    assert last.result == getattr(stub, method)(watch.request)
