"""Assembles the server, runs it and stops it."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Self

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from fairseat_api.v1 import committee_service_pb2, committee_service_pb2_grpc
from fairseat_server.service.handlers import CommitteeService, Parser
from fairseat_server.service.listening import bind, listening_address
from fairseat_server.service.logs import Logger, open_log

SERVICE_NAME = committee_service_pb2.DESCRIPTOR.services_by_name["CommitteeService"].full_name
MAX_REQUEST_BYTES = 256 * 2**20
"""Room for a million weighted ballots that each approve 100 of 10,000 candidates."""
THREADS = 32
GRACE_SECONDS = 0.5

_OPTIONS = [
    ("grpc.max_receive_message_length", MAX_REQUEST_BYTES),
    # Otherwise a second server shares a taken port without a word.
    ("grpc.so_reuseport", 0),
]


@dataclass(frozen=True)
class Server:
    """A running server. Leaving a `with` block stops it."""

    address: str
    """`HOST:PORT`, with the port that was bound."""
    _grpc: grpc.Server
    _health: health.HealthServicer
    _threads: ThreadPoolExecutor
    _log: Logger

    def stop(self, grace: float = GRACE_SECONDS) -> None:
        """Refuse new calls, give running ones `grace` seconds, and then cancel them."""
        self._health.enter_graceful_shutdown()
        self._grpc.stop(grace).wait()
        self._threads.shutdown()  # gRPC can report that it is done while a handler still runs
        self._log.info("stopped")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()


def start(listen: str, parse: Parser) -> Server:
    """Start a server on `HOST:PORT` and return at once. Port 0 takes any free port."""
    wanted, log = listening_address(listen), open_log()
    threads = ThreadPoolExecutor(THREADS, thread_name_prefix="fairseat")
    server = grpc.server(threads, options=_OPTIONS)
    service = CommitteeService(parse, log)
    committee_service_pb2_grpc.add_CommitteeServiceServicer_to_server(service, server)
    checks = health.HealthServicer()
    checks.set(SERVICE_NAME, health_pb2.HealthCheckResponse.SERVING)
    health_pb2_grpc.add_HealthServicer_to_server(checks, server)
    services = [SERVICE_NAME, health.SERVICE_NAME, reflection.SERVICE_NAME]
    reflection.enable_server_reflection(services, server)
    address = str(bind(server, wanted))
    server.start()
    log.info("listening", address=address)
    return Server(address, server, checks, threads, log)


def serve(listen: str, parse: Parser) -> None:
    """Serve on `HOST:PORT` until SIGINT or SIGTERM. Call this from the main thread."""
    received: list[int] = []
    previous = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        with start(listen, parse):
            # Polled, since a signal that lands on one of gRPC's threads would not end a wait here.
            while not received:
                time.sleep(0.05)
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
