"""Which calls the server takes on, and for how long."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress

from fairseat_api.wire.errors import Reason
from fairseat_server.service.metrics import Metrics
from fairseat_server.service.settings import MIB, Settings


class Admission:
    def __init__(self, settings: Settings, metrics: Metrics) -> None:
        self._limits = settings.limits
        self._places = settings.workers + settings.limits.max_queue
        self._calls: set[asyncio.Timeout] = set()
        self._held_bytes = 0
        self._empty = asyncio.Event()
        self._draining = self._drained = False
        metrics.open_calls.set_function(lambda: len(self._calls))

    @asynccontextmanager
    async def place(self, deadline: float) -> AsyncIterator[None]:
        """Hold a place for a call, which is stopped at its deadline or at the end of a drain."""
        if self._draining:
            raise Reason.DRAINING.error("the server is shutting down")
        if len(self._calls) >= self._places:
            raise self._full("max_queue")
        timeout = asyncio.timeout_at(deadline)
        self._calls.add(timeout)
        try:
            async with timeout:
                yield
        except TimeoutError:
            raise self._stopped() from None
        finally:
            self._calls.remove(timeout)
            if self._draining and not self._calls:
                self._empty.set()

    @contextmanager
    def room(self, size: int) -> Iterator[None]:
        """Hold room for a request's bytes. A request that is alone always has room."""
        self._limits.check_size("max_request_mib", size, "the request has")
        if self._held_bytes and self._held_bytes + size > self._limits.max_queue_mib * MIB:
            raise self._full("max_queue_mib")
        self._held_bytes += size
        try:
            yield
        finally:
            self._held_bytes -= size

    async def drain(self, seconds: float) -> None:
        """Refuse new calls, give the open ones `seconds`, and then send them elsewhere."""
        self._draining = True
        if self._calls:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._empty.wait(), seconds)
            self.dismiss()
            await self._empty.wait()

    def dismiss(self) -> None:
        """End the drain now."""
        self._draining = self._drained = True
        for timeout in self._calls:
            if not timeout.expired():
                timeout.reschedule(0)

    def _full(self, limit: str) -> Exception:
        value = getattr(self._limits, limit)
        return Reason.QUEUE_FULL.error(f"the server's queue is full: its {limit} is {value:,}")

    def _stopped(self) -> Exception:
        if self._drained:
            return Reason.DRAINING.error("the server shut down before the call was done")
        return Reason.TIME_OVERRUN.error(
            "there was no answer by the call's deadline, "
            f"or within this server's max_seconds of {self._limits.max_seconds:,}"
        )
