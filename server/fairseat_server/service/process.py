"""A worker process, as the front process sees it."""

import asyncio
import socket
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

from google.rpc.status_pb2 import Status  # type: ignore[import-untyped]

from fairseat_api.wire.errors import Reason, decode_error
from fairseat_server.processes import spawn
from fairseat_server.service.frames import HEADER, Kind, call_frames, frame
from fairseat_server.service.logs import Logger

STOP_SECONDS = 0.5
"""How long a worker has to give up a call, before it is killed."""


@dataclass
class Job:
    method: str
    request_id: str
    deadline: float
    request: bytes = b""
    if_dead: bytes = b""
    on_progress: Callable[[bytes], None] = lambda response: None


class Worker(asyncio.Protocol):
    def __init__(self, on_idle: Callable[["Worker"], None], log: Logger) -> None:
        self.ready = False
        self.ending = ""
        """Why the worker takes no more calls, once that is so."""
        self._on_idle, self._log = on_idle, log
        self._received = bytearray()
        self._job: Job | None = None
        self._answer: asyncio.Future[bytes] | None = None
        self._closed = asyncio.Event()

    async def live(self, setup: bytes) -> int:
        """Run the process until it ends or this is cancelled, and return its exit status."""
        ours, theirs = socket.socketpair()
        with ours:
            with theirs:
                self._process = spawn("fairseat_server.service.main", theirs.fileno())
            try:
                await asyncio.get_running_loop().create_unix_connection(lambda: self, sock=ours)
                self._transport.write(frame(Kind.SETUP, setup))
                await self._closed.wait()
            finally:
                self._end("stopped")
                await asyncio.to_thread(self._process.wait)
        return self._process.returncode

    def submit(self, job: Job) -> asyncio.Future[bytes]:
        """Start a job on this idle worker. Cancelling the answer stops the work."""
        answer = self._answer = asyncio.get_running_loop().create_future()
        self._job = job
        answer.add_done_callback(self._withdraw)
        self._transport.write(call_frames(job.method, job.deadline, job.request))
        return answer

    def _withdraw(self, answer: asyncio.Future[bytes]) -> None:
        if self._answer is answer:
            self._transport.write(frame(Kind.CANCEL))
            asyncio.get_running_loop().call_later(STOP_SECONDS, self._insist, answer)

    def _insist(self, answer: asyncio.Future[bytes]) -> None:
        if self._answer is answer:
            self._end("overran")

    def _end(self, why: str) -> None:
        self.ending = self.ending or why
        self._process.kill()
        if hasattr(self, "_transport"):
            self._transport.abort()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def eof_received(self) -> None:
        if self._job and self._job.if_dead:
            self.ending = "spent"
            self._hear(Kind.FAILURE, self._job.if_dead)
        self._end("died")

    def connection_lost(self, error: Exception | None) -> None:
        self.ending = self.ending or "died"
        self._settle(Reason.WORKER_DIED.error("the worker that had this call died"))
        self._closed.set()

    def data_received(self, data: bytes) -> None:
        received = self._received
        received += data
        while len(received) >= HEADER.size:
            kind, size = HEADER.unpack_from(received)
            if len(received) < (end := HEADER.size + size):
                return
            payload = bytes(memoryview(received)[HEADER.size : end])
            del received[:end]
            self._hear(kind, payload)

    def _hear(self, kind: int, payload: bytes) -> None:
        match kind:
            case Kind.RESULT | Kind.FAILURE:
                failed = kind == Kind.FAILURE
                self._settle(decode_error(Status.FromString(payload)) if failed else payload)
                if self.ending:
                    self._end(self.ending)
                else:
                    self._on_idle(self)
            case Kind.PROGRESS if self._job:
                self._job.on_progress(payload)
            case Kind.TRACE if self._job:
                self._log.error("fault", request_id=self._job.request_id, trace=payload.decode())
            case Kind.IF_DEAD if self._job:
                self._job.if_dead = payload
            case Kind.SPENT:
                self.ending = "spent"
            case Kind.READY:
                self.ready = True
                self._on_idle(self)

    def _settle(self, outcome: bytes | Exception) -> None:
        answer, self._answer, self._job = self._answer, None, None
        if answer is None or answer.cancelled():
            return
        if isinstance(outcome, Exception):
            answer.set_exception(outcome)
        else:
            answer.set_result(outcome)
