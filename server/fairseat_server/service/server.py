"""Assembles the server."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from fairseat_server.service.admission import Admission
from fairseat_server.service.contract import METHODS
from fairseat_server.service.faults import trace
from fairseat_server.service.listening import Listener, listening_address
from fairseat_server.service.logs import Logger, open_log
from fairseat_server.service.metrics import Metrics
from fairseat_server.service.pool import Pool
from fairseat_server.service.relay import Relay
from fairseat_server.service.security import Tokens, check_exposure, credentials
from fairseat_server.service.settings import Parser, Settings
from fairseat_server.service.standard import Health, Reflection

SENDING_SECONDS = 2
"""How long the last statuses have to leave, once the drain is over."""


@dataclass(frozen=True)
class Serving:
    """A server whose workers are ready."""

    address: str
    listener: Listener
    admission: Admission
    health: Health
    log: Logger

    async def drain(self, seconds: float) -> None:
        """Send new calls elsewhere, give the open ones `seconds`, and then send those too."""
        self.health.stopping.set()
        self.listener.go_away()
        self.log.info("draining", seconds=seconds)
        for patience in (seconds, SENDING_SECONDS):
            with suppress(TimeoutError):
                await asyncio.wait_for(self.listener.deserted.wait(), patience)
            self.admission.dismiss()


@asynccontextmanager
async def serving(listen: str, parse: Parser, settings: Settings) -> AsyncIterator[Serving]:
    address, security, limits = listening_address(listen), settings.security, settings.limits
    tokens, tls = Tokens(security), credentials(security)
    check_exposure(address, security)
    async with AsyncExitStack() as stack:
        log, metrics, health = stack.enter_context(open_log()), Metrics(), Health()
        asyncio.get_running_loop().set_exception_handler(partial(_log_stray_fault, log))
        pool, admission = Pool(parse, settings, metrics, log), Admission(settings, metrics)
        stack.push_async_callback(pool.close)

        standard = health.handlers | Reflection(tokens).handlers
        relay = Relay(METHODS, standard, tokens, admission, pool, limits, metrics, log)
        listener = Listener(admission.connections, limits.max_connection_seconds)
        addresses = {"address": await listener.open(address, tls, relay.accept)}
        stack.callback(listener.close)

        if settings.health_listen:
            wanted = listening_address(settings.health_listen, "health_listen")
            probes = Listener(admission.connections, limits.max_connection_seconds)
            health_alone = replace(relay, methods={}, standard=health.handlers)
            addresses["health_address"] = await probes.open(wanted, None, health_alone.accept)
            stack.callback(probes.close)
        if settings.metrics_listen:
            wanted = listening_address(settings.metrics_listen, "metrics_listen")
            addresses["metrics_address"] = stack.enter_context(metrics.published(wanted))

        await pool.start()
        health.serving.set()
        log.info(
            "listening",
            **addresses,
            workers=settings.workers,
            tls=tls is not None,
            memory_mib=settings.memory_mib,
        )
        yield Serving(addresses["address"], listener, admission, health, log)
        log.info("stopped")


def _log_stray_fault(log: Logger, loop: object, context: dict[str, Any]) -> None:
    """In place of asyncio's own report, which prints values."""
    error = context.get("exception")
    if error is not None and not isinstance(error, OSError):  # which a peer can cause at will
        log.error("fault", trace=trace(error))
