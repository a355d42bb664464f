"""Past each limit comes a refusal that names it, from a server under a memory cap."""

import io
import threading
import zipfile

import pytest

from fairseat_api import LimitError, Profile
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_client import connect
from tests.service.calling import (
    CLUB,
    METHODS,
    QUICK,
    Refusal,
    elects,
    hard_election,
    health,
    post,
    reason_of,
    refusal,
    send,
)
from tests.service.servers import PORTS, served

LIMITS = {
    "max_request_mib": 8,
    "max_response_mib": 1,
    "max_unpacked_mib": 2,
    "max_ballots": 5000,
    "max_candidates": 400,
    "max_seats": 50,
    "max_committees": 20,
    "max_listed_seats": 100,
    "max_axioms": 3,
    "max_numbers": 10,
    "max_digits": 30,
    "max_seconds": 3,
    "max_memory_mib": 200,
    "max_queue": 1,
    "max_queue_mib": 9,
}


@pytest.fixture(scope="module")
def strict_server():
    with served(**{f"FAIRSEAT_{name.upper()}": str(n) for name, n in LIMITS.items()}) as running:
        yield running


@pytest.fixture(params=PORTS)
def server(strict_server, request):
    strict_server.settle()
    return strict_server.at(request.param)


def past(limit, field=""):
    return Refusal("RESOURCE_EXHAUSTED", "LIMIT_EXCEEDED", field, limit, str(LIMITS[limit]))


def one_ballot(candidates):
    return {"ballots": [{"indices": range(candidates)}]}


def thiele(**weights):
    return {"rule": {"id": "thiele", "parameters": {"weights": weights}}}


def padded(mebibytes):
    return {"profile": CLUB | {"notes": ["x" * int(mebibytes * 2**20)]}}


WEIGHTS = "rule.parameters.weights"
LEVEL = {"id": "ejr", "parameters": {"level": {"text": "9" * 31}}}
AV = {"rule": {"id": "av"}, "max_committees": 2**32 - 1}
ELECTIONS = [
    ("max_request_mib", "", padded(8)),
    ("max_response_mib", "", {"profile": one_ballot(2) | {"candidates": ["x" * 2**19] * 2}}),
    ("max_ballots", "profile.ballots", {"profile": {"ballots": [{}] * 5001}}),
    ("max_ballots", "profile.packed.sizes", {"profile": {"packed": {"sizes": [0] * 5001}}}),
    ("max_candidates", "profile.candidates", {"profile": {"candidates": ["a"] * 401}}),
    ("max_candidates", "profile.candidates", {"profile": {"ballots": [{"indices": [9_999_999]}]}}),
    ("max_seats", "seats", {"profile": one_ballot(60), "seats": 51}),
    ("max_seats", "ranking", {"profile": one_ballot(60), "rule": {"id": "av"}, "ranking": True}),
    ("max_committees", "max_committees", {"profile": one_ballot(300), "seats": 2} | AV),
    ("max_listed_seats", "max_committees", {"profile": one_ballot(300), "seats": 50} | AV),
    ("max_axioms", "axioms", {"axioms": [{"id": "jr"}] * 4}),
    ("max_numbers", WEIGHTS, thiele(text="1" + ",1" * 10)),
    ("max_numbers", WEIGHTS, thiele(numbers={"values": [{"numerator": "1"}] * 11})),
    ("max_digits", WEIGHTS, thiele(number={"numerator": "1", "denominator": "7" * 10**6})),
    ("max_digits", WEIGHTS, thiele(text="1e999")),
    ("max_digits", WEIGHTS, thiele(text=f"1/{2**60},1/{3**40}")),
    ("max_digits", "axioms[0].parameters.level", {"axioms": [LEVEL]}),
    ("max_digits", "rule.id", {"profile": one_ballot(9), "seats": 9, "rule": {"id": "geom99999"}}),
    ("max_digits", "rule.id", {"profile": one_ballot(200), "rule": {"id": "revseqgeom2"}}),
]


@pytest.mark.parametrize(("limit", "field", "fields"), ELECTIONS, ids=[e[0] for e in ELECTIONS])
def test_an_election_past_a_limit(server, limit, field, fields):
    request = pb.ElectRequest(**{"profile": CLUB, "seats": 2} | fields)
    assert refusal(server.stub.Elect, request) == past(limit, field)
    watched = server.stub.WatchElect(pb.WatchElectRequest(request=request))
    assert refusal(list, watched) == past(limit, field)


def test_an_election_at_the_limits(server):
    fields = thiele(text=",".join(["9" * 30] * 10)) | {"axioms": [{"id": "jr"}] * 3}
    profile = {"ballots": [{"indices": [399]}] * 5000}
    outcome = server.stub.Elect(pb.ElectRequest(profile=profile, seats=50, **fields)).outcome
    assert outcome.committees[0].indices == [*range(49), 399]


def test_the_other_calls_have_the_same_limits(server):
    audit = pb.AuditRequest(profile=one_ballot(60), committee={"indices": range(51)})
    assert refusal(server.stub.Audit, audit) == past("max_seats", "committee")
    audit = pb.AuditRequest(profile=CLUB, committee={"indices": [0]}, quota={"text": "1e-40"})
    assert refusal(server.stub.Audit, audit) == past("max_digits", "quota")
    find = pb.FindCommitteeRequest(profile=CLUB, seats=1, axiom=LEVEL)
    assert refusal(server.stub.FindCommittee, find) == past("max_digits", "axiom.parameters.level")
    search = pb.FindCounterexampleRequest(rule={"id": "geom10"}, axiom={"id": "jr"}, seats=50)
    assert refusal(server.stub.FindCounterexample, search) == past("max_digits", "rule.id")


def test_files_past_a_limit(server):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.cat", bytes(3 * 2**20))
    request = pb.ParseProfileRequest(content=packed.getvalue(), name="a.zip")
    assert refusal(server.stub.ParseProfile, request) == past("max_unpacked_mib", "content")
    request = pb.ParseProfileRequest(content=b"profile: [[0]]\nnum_cand: 401", name="a.abc.yaml")
    assert refusal(server.stub.ParseProfile, request) == past("max_candidates", "content")


def test_a_file_in_place_of_a_profile_has_the_same_limits(server):
    file = {"content": b"profile: [[0]]\nnum_cand: 401", "name": "a.abc.yaml"}
    request = pb.ElectRequest(file=file, seats=1)
    assert refusal(server.stub.Elect, request) == past("max_candidates", "file.content")
    request = pb.PublishRequest(fund={"file": {"budget": "1" * 31}})
    assert refusal(server.stub.Publish, request) == past("max_digits", "file.budget")
    request = pb.PublishRequest(elect={"profile": one_ballot(60), "seats": 51})
    assert refusal(server.stub.Publish, request) == past("max_seats", "seats")


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (b"[" * 2**22, "INVALID_INPUT"),
        (b'{"profile":' * 2**18, "INVALID_INPUT"),
        (b'{"seats": ' + b"9" * 2**22 + b"}", "INVALID_INPUT"),
        (b'{"profile": {"ballots": [' + b"[]," * (2**23 // 3 - 20) + b"[]]}}", "MEMORY_EXCEEDED"),
    ],
    ids=["lists", "objects", "digits", "wide"],
)
def test_json_that_would_take_all_time_or_memory(strict_server, body, reason):
    """A slow refusal would be TIME_OVERRUN."""
    assert reason_of(post(strict_server, "Elect", body)) == reason
    assert elects(strict_server.stub)


def test_a_body_of_no_stated_size_is_stopped_at_the_limit(strict_server):
    call = strict_server.at("http").channel.stream_unary("/fairseat.v1.CommitteeService/Elect")
    assert refusal(call, iter([bytes(2**20)] * 9)) == past("max_request_mib")
    assert pb.ElectResponse.FromString(call(iter([QUICK.SerializeToString()]))).outcome.proven


def test_the_client_raises_a_limit_error(strict_server):
    with connect(strict_server.address) as client, pytest.raises(LimitError) as caught:
        client.elect(Profile.from_ballots([[0]], 60), 51)
    assert str(caught.value) == "there are 51 seats, but this server's max_seats is 50"
    assert (caught.value.field, caught.value.limit, caught.value.value) == (
        "seats",
        "max_seats",
        50,
    )


def test_a_request_far_too_large_is_not_read(server):
    assert refusal(send, server.channel, "Elect", bytes(2**25)).code == "RESOURCE_EXHAUSTED"
    assert elects(server.stub)


@pytest.mark.parametrize("method", METHODS)
def test_bytes_that_are_not_protobuf(server, method):
    expected = Refusal("INVALID_ARGUMENT", "INVALID_INPUT")
    assert refusal(send, server.channel, method, b"\x0a\xff\xff\xff\xff\x07cut short") == expected


def test_a_call_with_no_request(server):
    call = server.channel.stream_unary("/fairseat.v1.CommitteeService/Elect")
    assert refusal(call, iter([]), timeout=30)[:2] == ("INVALID_ARGUMENT", "INVALID_INPUT")


def test_a_call_past_the_memory_cap_fails_alone(server):
    # Each blank ballot is two bytes here, and dozens once it is decoded.
    ballots = b"\x12\x00" * (2**22 - 8)
    request = b"\x0a\xf0\xff\xff\x03" + ballots
    expected = Refusal("RESOURCE_EXHAUSTED", "MEMORY_EXCEEDED", "", "max_memory_mib", "200")
    spent = server.metric("replaced_workers_total", cause="spent")
    assert refusal(send, server.channel, "Elect", request) == expected
    assert elects(server.stub)
    server.settle()
    assert server.metric("replaced_workers_total", cause="spent") == spent + 1


def test_the_servers_time_limit_brings_the_best_committee(server):
    outcome = server.stub.Elect(hard_election()).outcome
    assert (outcome.proven, len(outcome.committees[0].indices)) == (False, 40)


def test_a_full_queue(server, strict_server):
    calls = [server.stub.Elect.future(hard_election()) for _ in range(2)]
    server.wait_for("open_calls", 2)
    assert refusal(server.stub.Elect, QUICK) == Refusal("UNAVAILABLE", "QUEUE_FULL")
    assert health(strict_server.channel) == "SERVING"
    for call in calls:
        call.cancel()
    server.wait_for("open_calls", 0)
    assert elects(server.stub)


def test_a_queue_full_of_bytes(server):
    request = hard_election()
    request.profile.notes.append("x" * 5 * 2**20)
    call = server.stub.Elect.future(request)
    server.wait_for("busy_workers", 1)
    assert refusal(server.stub.Elect, request) == Refusal("UNAVAILABLE", "QUEUE_FULL")
    assert elects(server.stub)
    call.cancel()


def test_a_request_that_never_comes_loses_its_place(server):
    done = threading.Event()
    call = server.channel.stream_unary("/fairseat.v1.CommitteeService/Elect")
    try:
        assert refusal(call, iter(done.wait, True)) == Refusal("DEADLINE_EXCEEDED", "TIME_OVERRUN")
    finally:
        done.set()
