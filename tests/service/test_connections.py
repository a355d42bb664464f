"""Connections come and go without losing a call, and none can hold what others need."""

import socket
import socketserver
import threading
from contextlib import ExitStack, contextmanager, suppress

import grpc
import pytest
from grpc_health.v1.health_pb2 import HealthCheckRequest, HealthCheckResponse
from grpc_health.v1.health_pb2_grpc import HealthStub
from hyperframe.frame import ContinuationFrame, HeadersFrame, SettingsFrame

from fairseat_api.v1.committee_service_pb2_grpc import CommitteeServiceStub
from fairseat_api.wire.address import Address
from tests.service.calling import Refusal, bystander, elects, hard_election, refusal
from tests.service.servers import CHANNEL, served, until

PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + SettingsFrame().serialize()


def dial(server):
    return socket.create_connection(Address.of(server.address, "address"), timeout=30)


def pour(source, sink):
    with suppress(OSError):
        while data := source.recv(2**16):
            sink.sendall(data)
    with suppress(OSError):
        sink.shutdown(socket.SHUT_WR)


@contextmanager
def one_address(replicas):
    """A balancer that gives each connection to the first replica that takes it."""

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            for replica in replicas:
                with suppress(ConnectionRefusedError), dial(replica) as behind:
                    for end in (behind, self.request):
                        end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=pour, args=(self.request, behind), daemon=True).start()
                    return pour(behind, self.request)
            return None

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as balancer:
        balancer.daemon_threads = True
        threading.Thread(target=balancer.serve_forever, args=(0.01,)).start()
        try:
            yield f"127.0.0.1:{balancer.server_address[1]}"
        finally:
            balancer.shutdown()


def calls_to(server):
    return len(server.events("call", code="OK"))


def test_replacing_two_replicas_under_load_loses_no_call():
    with ExitStack() as stack:
        replicas = [stack.enter_context(served("--drain-seconds", 60)) for _ in range(2)]
        address = stack.enter_context(one_address(replicas))
        stub = CommitteeServiceStub(stack.enter_context(grpc.insecure_channel(address, CHANNEL)))
        with bystander(address), bystander(address), bystander(address):
            for turn in range(2):
                old, following = replicas[turn : turn + 2]
                until(lambda old=old: calls_to(old) >= 20)
                long_call = stub.Elect.future(hard_election(time_limit=2))
                until(lambda old=old: old.metric("busy_workers") == 2)
                old.process.terminate()
                until(lambda following=following: calls_to(following) >= 20)
                assert elects(stub)
                assert len(long_call.result().outcome.committees[0].indices) == 40
                assert old.process.wait(20) == 0
                replicas.append(stack.enter_context(served("--drain-seconds", 60)))


def test_a_connection_is_renewed_with_age_and_its_calls_finish():
    with served("--max-connection-seconds", 1) as server, bystander(server.address):
        response = server.stub.Elect(hard_election(time_limit=2.5))
        assert len(response.outcome.committees[0].indices) == 40
        until(lambda: len({call["peer"] for call in server.events("call")}) >= 4)


def test_idle_connections_give_way_and_a_working_one_does_not():
    with served("--max-connections", 4) as server, ExitStack() as stack:
        call = server.stub.Elect.future(hard_election())
        server.wait_for("open_calls", 1)
        for _ in range(20):
            stack.enter_context(dial(server))
        with grpc.insecure_channel(server.address, CHANNEL) as channel:
            assert elects(CommitteeServiceStub(channel))
        assert server.metric("connections") <= 4
        assert call.cancel()


@pytest.mark.parametrize(
    "sent",
    [
        b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n",
        PREFACE + b"\xff\xff\xff\0\0\0\0\0\1" + bytes(2**18),
        PREFACE + HeadersFrame(1).serialize() + ContinuationFrame(1, bytes(2**14)).serialize() * 8,
    ],
    ids=["another protocol", "a huge frame", "endless headers"],
)
def test_what_is_not_grpc_ends_only_its_own_connection(server, sent):
    faults = server.events("fault")
    with dial(server) as connection, suppress(ConnectionError):
        connection.sendall(sent)
        while connection.recv(2**16):
            pass
    assert elects(server.stub)
    assert server.events("fault") == faults


def test_watching_health_tells_of_the_stop_and_holds_up_no_drain():
    with served("--drain-seconds", 600) as server:
        changes = HealthStub(server.channel).Watch(HealthCheckRequest())
        assert next(changes).status == HealthCheckResponse.SERVING
        server.process.terminate()
        assert next(changes).status == HealthCheckResponse.NOT_SERVING
        assert refusal(next, changes) == Refusal("UNAVAILABLE", "DRAINING")
        assert server.process.wait(20) == 0


def test_unknown_methods_and_services(channel):
    assert refusal(channel.unary_unary("/no/Such"), b"") == Refusal("UNIMPLEMENTED", "UNSUPPORTED")
    unknown = refusal(HealthStub(channel).Check, HealthCheckRequest(service="other"))
    assert unknown == Refusal("NOT_FOUND", "UNKNOWN_SERVICE")
