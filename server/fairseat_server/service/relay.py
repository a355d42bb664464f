"""Relays each call to a worker, and gives it a status, a line in the log and its metrics."""

import asyncio
import math
import re
import secrets
import time
from collections import deque
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn

import grpc
from grpc_status import rpc_status

from fairseat_api import FairseatError, InputError
from fairseat_api.wire.errors import Reason, encode_error, reason_for
from fairseat_server.service.admission import Admission
from fairseat_server.service.contract import SERVICE, STREAMS
from fairseat_server.service.faults import trace
from fairseat_server.service.logs import Logger
from fairseat_server.service.metrics import Metrics
from fairseat_server.service.pool import Pool
from fairseat_server.service.process import Job
from fairseat_server.service.security import Tokens

Context = grpc.aio.ServicerContext[Any, Any]

REQUEST_ID = "x-request-id"
_PLAIN_ID = re.compile(r"[\w.:/+=-]{1,128}", re.ASCII)


@dataclass(frozen=True)
class Relay:
    tokens: Tokens
    admission: Admission
    pool: Pool
    max_seconds: int
    metrics: Metrics
    log: Logger

    def handler(self) -> grpc.GenericRpcHandler:
        """Every method, on bytes.

        Each is served as if its requests were a stream, which is the same on the wire. That way a
        call can be refused before its request is read into memory.
        """
        handlers: dict[str, grpc.RpcMethodHandler[Any, Any]] = {
            name: grpc.stream_stream_rpc_method_handler(partial(self._call, name, self._watch))
            if name in STREAMS
            else grpc.stream_unary_rpc_method_handler(partial(self._call, name, self._ask))
            for name in SERVICE.methods_by_name
        }
        return grpc.method_handlers_generic_handler(SERVICE.full_name, handlers)

    async def _call(
        self,
        method: str,
        relay: Callable[[Job, Context], Awaitable[bytes | None]],
        requests: object,
        context: Context,
    ) -> bytes | None:
        started, metadata = time.monotonic(), dict(context.invocation_metadata() or ())
        remaining = context.time_remaining()
        seconds = min(self.max_seconds, math.inf if remaining is None else remaining)
        job = Job(method, _request_id(metadata.get(REQUEST_ID)), started + seconds)
        context.set_trailing_metadata(((REQUEST_ID, job.request_id),))
        try:
            self.tokens.check(metadata.get("authorization"))
            async with self.admission.place(job.deadline):
                job.request = await _request(context)
                with self.admission.room(len(job.request)):
                    response = await relay(job, context)
        except asyncio.CancelledError:
            self._record(job, context, started, _why_gone(job))
            raise
        except Exception as error:
            await self._fail(job, context, started, error)
        self._record(job, context, started, "OK")
        return response

    async def _ask(self, job: Job, context: Context) -> bytes:
        return await self.pool.run(job)

    async def _watch(self, job: Job, context: Context) -> None:
        """Send progress and then the result. A slow reader skips progress, and holds no worker."""
        latest, news = deque[bytes](maxlen=1), asyncio.Event()

        def on_progress(response: bytes) -> None:
            latest.append(response)
            news.set()

        job.on_progress = on_progress
        work = asyncio.create_task(self.pool.run(job))
        work.add_done_callback(lambda _: news.set())
        try:
            while latest or not work.done():
                await (_write(context, latest.pop()) if latest else news.wait())
                news.clear()
            await _write(context, work.result())
        finally:
            work.cancel()

    async def _fail(self, job: Job, context: Context, started: float, error: Exception) -> NoReturn:
        if not isinstance(error, FairseatError):
            self.log.error("fault", request_id=job.request_id, trace=trace(error))
            error = Reason.FAULT.error("a fault in the server; its log has the details")
        status = rpc_status.to_status(encode_error(error))
        self._record(job, context, started, status.code.name, reason=reason_for(error).value)
        await refuse(context, status, (REQUEST_ID, job.request_id))

    def _record(self, job: Job, context: Context, started: float, code: str, **more: str) -> None:
        """An error's message and field are left out, since they can quote the request."""
        seconds = time.monotonic() - started
        self.metrics.record(job.method, code, more.get("reason", ""), seconds)
        self.log.info(
            "call",
            request_id=job.request_id,
            method=job.method,
            code=code,
            seconds=round(seconds, 4),
            request_bytes=len(job.request),
            peer=context.peer(),
            **more,
        )
        job.request = b""  # an error's traceback keeps the job until the next garbage collection


async def refuse(context: Context, status: grpc.Status, *metadata: tuple[str, str]) -> NoReturn:
    await context.abort(status.code, status.details, (*status.trailing_metadata, *metadata))


async def _request(context: Context) -> bytes:
    request = await context.read()
    if not isinstance(request, bytes):
        raise InputError("the call brought no request that could be read")
    return request


async def _write(context: Context, response: bytes) -> None:
    try:
        await context.write(response)
    except grpc.aio.InternalError:  # the caller has gone, and gRPC has yet to cancel this task
        raise asyncio.CancelledError from None


def _request_id(given: str | bytes | None) -> str:
    return given if isinstance(given, str) and _PLAIN_ID.fullmatch(given) else secrets.token_hex(8)


def _why_gone(job: Job) -> str:
    """gRPC does not say. The caller's clock for the deadline started a little before ours."""
    return "DEADLINE_EXCEEDED" if time.monotonic() > job.deadline - 0.05 else "CANCELLED"
