"""The client whose calls wait for their answers."""

from collections.abc import Callable, Iterable
from typing import Self, TypeVar

import grpc

from fairseat_api import (
    AuditRequest,
    Axiom,
    Catalogue,
    ElectRequest,
    Outcome,
    Profile,
    ReadOptions,
    Report,
    Rule,
    ServiceError,
    TieBreak,
    wire,
)
from fairseat_api.requests import DEFAULT_AXIOMS, DEFAULT_RULE, DEFAULT_TIME_LIMIT
from fairseat_api.v1.committee_service_pb2 import GetCatalogueRequest
from fairseat_api.v1.committee_service_pb2_grpc import CommitteeServiceStub
from fairseat_api.wire.address import Address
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

    def elect(
        self,
        profile: Profile,
        seats: int,
        rule: str | Rule = DEFAULT_RULE,
        *,
        max_committees: int = 1,
        tie_break: str = TieBreak.FIRST,
        tie_order: Iterable[int | str] | None = None,
        tie_seed: int | None = None,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
    ) -> Outcome:
        """Elect a committee of `seats` candidates by `rule`."""
        request = ElectRequest.of(
            profile,
            seats,
            rule,
            max_committees=max_committees,
            tie_break=tie_break,
            tie_order=tie_order,
            tie_seed=tie_seed,
            time_limit=time_limit,
        )
        message = wire.encode_elect_request(request)
        return self._call(self._stub.Elect, message, lambda r: wire.decode_outcome(r.outcome))

    def audit(
        self,
        profile: Profile,
        committee: Iterable[int | str],
        axioms: str | Axiom | Iterable[str | Axiom] = DEFAULT_AXIOMS,
        *,
        seats: int | None = None,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
    ) -> Report:
        """Say which of the `axioms` a committee provides. Give its members by index or name."""
        request = AuditRequest.of(profile, committee, axioms, seats=seats, time_limit=time_limit)
        message = wire.encode_audit_request(request)
        return self._call(self._stub.Audit, message, lambda r: wire.decode_report(r.report))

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
        except (KeyError, ValueError) as error:
            raise ServiceError(
                f"cannot read the answer of the server at {self._address}, which may be newer"
            ) from error


def connect(address: str) -> Client:
    """A client for the server at `HOST:PORT`. It connects when the first call is made."""
    return Client(address)
