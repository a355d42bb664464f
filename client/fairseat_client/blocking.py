"""The client whose calls wait for their answers."""

from collections.abc import Callable
from typing import Self, TypeVar

import grpc

from fairseat_api import (
    AuditRequest,
    Catalogue,
    Counterexample,
    CounterexampleRequest,
    ElectRequest,
    FindRequest,
    Found,
    Outcome,
    Profile,
    ReadOptions,
    Report,
    ServiceError,
    wire,
)
from fairseat_api.v1.committee_service_pb2 import GetCatalogueRequest
from fairseat_api.v1.committee_service_pb2_grpc import CommitteeServiceStub
from fairseat_api.wire.address import Address
from fairseat_client.arguments import taking
from fairseat_client.channel import failure, open_channel

Request = TypeVar("Request")
Response = TypeVar("Response")
Result = TypeVar("Result")


class Client:
    """Calls a server, with the results and the `InputError`s of an embedded call.

    A server that cannot be reached or cannot answer raises `ServiceError`. Threads can share one
    client.
    """

    def __init__(self, address: str) -> None:
        self._address = Address.of(address, "address")
        self._channel = open_channel(self._address)
        self._stub = CommitteeServiceStub(self._channel)
        self._closed = False

    @taking(ElectRequest.of)
    def elect(self, request: ElectRequest) -> Outcome:
        """Elect a committee of `seats` candidates by `rule`."""
        message = wire.encode_elect_request(request)
        return self._call(self._stub.Elect, message, lambda r: wire.decode_outcome(r.outcome))

    @taking(AuditRequest.of)
    def audit(self, request: AuditRequest) -> Report:
        """Say which of the `axioms` a committee provides. Give its members by index or name."""
        message = wire.encode_audit_request(request)
        return self._call(self._stub.Audit, message, lambda r: wire.decode_report(r.report))

    @taking(FindRequest.of)
    def find_committee(self, request: FindRequest) -> Found:
        """Find a committee of `seats` candidates that provides `axiom`, or show that none does."""
        message = wire.encode_find_request(request)
        return self._call(self._stub.FindCommittee, message, lambda r: wire.decode_found(r.found))

    @taking(CounterexampleRequest.of)
    def find_counterexample(self, request: CounterexampleRequest) -> Counterexample:
        """Search for a small election on which `rule` fails `axiom`."""
        return self._call(
            self._stub.FindCounterexample,
            wire.encode_counterexample_request(request),
            lambda r: wire.decode_counterexample(r.counterexample),
        )

    def catalogue(self) -> Catalogue:
        """The rules and axioms that the server knows."""
        return self._call(self._stub.GetCatalogue, GetCatalogueRequest(), wire.decode_catalogue)

    def parse(self, content: bytes, name: str, options: ReadOptions | None = None) -> Profile:
        """Have the server read a ballot file's bytes. The ending of `name` tells the format."""
        message = wire.encode_parse_request(content, name, options or ReadOptions())
        return self._call(
            self._stub.ParseProfile, message, lambda r: wire.decode_profile(r.profile)
        )

    def close(self) -> None:
        """Cancel the calls that are running, and drop the connection."""
        self._closed = True
        self._channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _call(
        self,
        method: "grpc.UnaryUnaryMultiCallable[Request, Response]",
        request: Request,
        decode: Callable[[Response], Result],
    ) -> Result:
        if self._closed:
            raise ServiceError("the client is closed", "CANCELLED")
        call = method.future(request)
        try:
            response = call.result()
        except grpc.RpcError:
            raise failure(call, self._address) from None
        finally:
            call.cancel()  # after Ctrl-C, this is what stops the server's work
        try:
            return decode(response)
        except (LookupError, ValueError) as error:
            raise ServiceError(
                f"cannot read the answer of the server at {self._address}, which may be newer"
            ) from error


def connect(address: str) -> Client:
    """A client for the server at `HOST:PORT`. It connects when the first call is made."""
    return Client(address)
