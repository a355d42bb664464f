"""gRPC's own services: health, which is open to all, and reflection, which needs a token."""

from collections.abc import AsyncIterator
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection, reflection_pb2_grpc
from grpc_status import rpc_status

from fairseat_api import ServiceError
from fairseat_api.wire.errors import encode_error
from fairseat_server.service.contract import SERVICE
from fairseat_server.service.relay import Context, refuse
from fairseat_server.service.security import Tokens


class Health:
    def __init__(self) -> None:
        self._servicer = health.aio.HealthServicer()

    def add_to(self, server: grpc.aio.Server) -> None:
        health_pb2_grpc.add_HealthServicer_to_server(self._servicer, server)

    async def set(self, *, serving: bool) -> None:
        statuses = health_pb2.HealthCheckResponse
        for name in ("", SERVICE.full_name):
            await self._servicer.set(name, statuses.SERVING if serving else statuses.NOT_SERVING)


class Reflection:
    def __init__(self, tokens: Tokens) -> None:
        names = [SERVICE.full_name, health.SERVICE_NAME, reflection.SERVICE_NAME]
        self._servicer: Any = reflection.aio.ReflectionServicer(names)
        self._tokens = tokens

    def add_to(self, server: grpc.aio.Server) -> None:
        reflection_pb2_grpc.add_ServerReflectionServicer_to_server(self, server)  # type: ignore[no-untyped-call]

    async def ServerReflectionInfo(self, requests: Any, context: Context) -> AsyncIterator[Any]:
        try:
            self._tokens.check(dict(context.invocation_metadata() or ()).get("authorization"))
        except ServiceError as error:
            await refuse(context, rpc_status.to_status(encode_error(error)))
        async for response in self._servicer.ServerReflectionInfo(requests, context):
            yield response
