"""Assembles the server."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import grpc

from fairseat_server.service.admission import Admission
from fairseat_server.service.faults import trace
from fairseat_server.service.listening import bind, listening_address
from fairseat_server.service.logs import Logger, open_log
from fairseat_server.service.metrics import Metrics
from fairseat_server.service.pool import Pool
from fairseat_server.service.relay import Relay
from fairseat_server.service.security import Tokens, check_exposure, credentials
from fairseat_server.service.settings import MIB, Limits, Parser, Settings
from fairseat_server.service.standard import Health, Reflection

SENDING_SECONDS = 2
"""How long the last responses have to leave, once no call is open."""
OVERSIZE_MIB = 16
"""A request this far past its limit is still read, so that the refusal can name the limit."""

_OPTIONS = [
    # Otherwise a second server shares a taken port without a word.
    ("grpc.so_reuseport", 0),
    # No compression: a small request must not unpack to a large one in the front process.
    ("grpc.compression_enabled_algorithms_bitset", 1),
    # Otherwise a client's keepalive pings end its long call.
    ("grpc.keepalive_permit_without_calls", 1),
    ("grpc.http2.min_ping_interval_without_data_ms", 500),
    # Our own pings find a client that vanished, and so free its worker.
    ("grpc.keepalive_time_ms", 60_000),
]


@dataclass(frozen=True)
class Serving:
    """A server whose workers are ready."""

    address: str
    admission: Admission
    health: Health
    log: Logger

    async def drain(self, seconds: float) -> None:
        await self.health.set(serving=False)
        self.log.info("draining", seconds=seconds)
        await self.admission.drain(seconds)


@asynccontextmanager
async def serving(listen: str, parse: Parser, settings: Settings) -> AsyncIterator[Serving]:
    address, security, limits = listening_address(listen), settings.security, settings.limits
    tokens, tls = Tokens(security), credentials(security)
    check_exposure(address, security)
    async with AsyncExitStack() as stack:
        log, metrics, health = stack.enter_context(open_log()), Metrics(), Health()
        asyncio.get_running_loop().set_exception_handler(partial(_log_stray_fault, log))
        await health.set(serving=False)
        pool, admission = Pool(parse, settings, metrics, log), Admission(settings, metrics)
        stack.push_async_callback(pool.close)

        relay = Relay(tokens, admission, pool, limits.max_seconds, metrics, log)
        server = grpc.aio.server(handlers=[relay.handler()], options=_options(limits))
        health.add_to(server)
        Reflection(tokens).add_to(server)
        addresses = {"address": bind(server, address, tls)}
        await _run(server, stack)

        if settings.health_listen:
            wanted = listening_address(settings.health_listen, "health_listen")
            probes = grpc.aio.server(options=[*_OPTIONS, ("grpc.max_receive_message_length", 4096)])
            health.add_to(probes)
            addresses["health_address"] = bind(probes, wanted)
            await _run(probes, stack)
        if settings.metrics_listen:
            wanted = listening_address(settings.metrics_listen, "metrics_listen")
            addresses["metrics_address"] = stack.enter_context(metrics.published(wanted))

        await pool.start()
        await health.set(serving=True)
        log.info("listening", **addresses, workers=settings.workers, tls=tls is not None)
        yield Serving(addresses["address"], admission, health, log)
        log.info("stopped")


async def _run(server: grpc.aio.Server, stack: AsyncExitStack) -> None:
    await server.start()
    stack.push_async_callback(server.stop, SENDING_SECONDS)


def _options(limits: Limits) -> list[tuple[str, int]]:
    largest = min((limits.max_request_mib + OVERSIZE_MIB) * MIB, 2**31 - 1)
    return [*_OPTIONS, ("grpc.max_receive_message_length", largest)]


def _log_stray_fault(log: Logger, loop: object, context: dict[str, Any]) -> None:
    """In place of asyncio's own report, which prints values."""
    error = context.get("exception")
    # Event loops in one process share gRPC's wake-up socket, and all but one find it empty.
    if error is not None and not isinstance(error, BlockingIOError):
        log.error("fault", trace=trace(error))
