"""One call in gRPC's protocol: its deadline, its messages and its status."""

import asyncio
import math
import re
import secrets
import struct
import time
from base64 import b64encode
from collections.abc import Callable, Coroutine, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any
from urllib.parse import quote

from fairseat_api import FairseatError, InputError
from fairseat_api.wire.errors import UNESCAPED, Reason, encode_error
from fairseat_server.service.protocols.http2 import WINDOW, Stream
from fairseat_server.service.settings import Limits
from fairseat_server.service.shares import Caller

REQUEST_ID = "x-request-id"

_PLAIN_ID = re.compile(r"[\w.:/+=-]{1,128}", re.ASCII)
_TIMEOUT = re.compile(r"([0-9]{1,9})([HMSmun])")
_UNITS = {"H": 3600, "M": 60, "S": 1, "m": 1e-3, "u": 1e-6, "n": 1e-9}
_PREFIX = struct.Struct("!?I")
"""Before each message: whether it is compressed, and its size."""
_HEADERS = (
    (":status", "200"),
    ("content-type", "application/grpc"),
    ("grpc-accept-encoding", "identity"),
)


class Rpc:
    def __init__(self, stream: Stream, limits: Limits) -> None:
        self._stream, self._limits, self._begun = stream, limits, False
        self.headers, self.connection = stream.headers, stream.connection
        self.caller: Caller = ("", self.connection.host, self.connection.port)
        given = self.headers.get(REQUEST_ID, "")
        self.request_id = given if _PLAIN_ID.fullmatch(given) else secrets.token_hex(8)
        self.started, self.request_bytes = time.monotonic(), 0
        timeout = _TIMEOUT.fullmatch(self.headers.get("grpc-timeout", ""))
        self.deadline = self.started + (
            int(timeout[1]) * _UNITS[timeout[2]] if timeout else math.inf
        )
        self.has_status = False
        """False while it runs, and if the caller went before the end."""
        self.error: FairseatError | None = None

    def run(self, work: Coroutine[Any, Any, None], on_done: Callable[["Rpc"], None]) -> None:
        self._task = asyncio.create_task(work)
        self._task.add_done_callback(lambda _: on_done(self))
        self._stream.on_reset = self._task.cancel

    def end(self, error: FairseatError | None = None) -> None:
        """Give the status and stop the work. This never waits, so nothing can come in between."""
        if self.has_status or self._task.cancelling():
            return
        self.has_status, self.error = True, error
        trailers = [*(() if self._begun else _HEADERS), (REQUEST_ID, self.request_id)]
        if error is None:
            trailers.append(("grpc-status", "0"))
        else:
            status = encode_error(error)
            trailers += [
                ("grpc-status", str(status.code)),
                ("grpc-message", quote(status.message, UNESCAPED)),
                (
                    "grpc-status-details-bin",
                    b64encode(status.SerializeToString()).decode().rstrip("="),
                ),
            ]
            error.__traceback__ = None  # which holds the request
        self._stream.finish(trailers)
        if self._task is not asyncio.current_task():
            self._task.cancel()

    async def receive(self, admit: Callable[[int], None]) -> memoryview | None:
        """The next message, if there is one. `admit` sees its size before any of it is read."""
        with self._in_time("send its request"):
            if (prefix := await self._stream.read(_PREFIX.size)) is None:
                return None
            compressed, self.request_bytes = _PREFIX.unpack(prefix)
            if compressed:  # a small request must not unpack to a large one
                raise Reason.UNSUPPORTED.error("this server takes no compressed requests")
            admit(self.request_bytes)
            if (message := await self._stream.read(self.request_bytes)) is None:
                raise InputError("the request is cut short")
            return message

    async def request(self, admit: Callable[[int], None]) -> memoryview:
        if (message := await self.receive(admit)) is None:
            raise InputError("the call brought no request that could be read")
        return message

    async def send(self, message: bytes | memoryview) -> None:
        if not self._begun:
            self._begun = True
            self._stream.begin(_HEADERS)
        prefix = _PREFIX.pack(False, len(message))
        with self._in_time("read the response"):
            for part in [prefix, message] if len(message) > WINDOW else [prefix + message]:
                await self._stream.write(part)

    @contextmanager
    def until(self, deadline: float, error: Callable[[], FairseatError]) -> Iterator[None]:
        timer = asyncio.get_running_loop().call_at(deadline, lambda: self.end(error()))
        try:
            yield
        finally:
            timer.cancel()

    def _in_time(self, duty: str) -> AbstractContextManager[None]:
        seconds = self._limits.max_transfer_seconds
        cause = (
            f"the caller did not {duty} within this server's max_transfer_seconds of {seconds:,}"
        )
        return self.until(time.monotonic() + seconds, lambda: Reason.TIME_OVERRUN.error(cause))
