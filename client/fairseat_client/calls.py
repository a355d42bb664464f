"""The calls that both clients offer. A new RPC needs only an entry here."""

import itertools
import random
from collections.abc import Iterable
from typing import Unpack

from google.protobuf.message import Message

from fairseat_api import (
    AuditRequest,
    BackingRequest,
    CompareRequest,
    CounterexampleRequest,
    ElectRequest,
    FindRequest,
    FundingAuditRequest,
    FundRequest,
    ReadOptions,
    wire,
)
from fairseat_api.v1.committee_service_pb2 import GetCatalogueRequest
from fairseat_client.method import Method, checked
from fairseat_client.settings import Options, Settings


def _file(content: bytes, name: str, options: ReadOptions | None = None) -> Message:
    return wire.encode_parse_request(content, name, options or ReadOptions())


def _file_to_inspect(content: bytes, name: str, options: ReadOptions | None = None) -> Message:
    return wire.encode_inspect_request(content, name, options or ReadOptions())


class Calls:
    """A client adds `_make`, which waits for a call in its own way."""

    def __init__(self, address: str | Iterable[str], **options: Unpack[Options]) -> None:
        self._settings = Settings.of(address, **options)
        # Clients that make one call each must not all choose the first address.
        self._turns = itertools.count(random.SystemRandom().getrandbits(16))

    elect = Method(
        "Elect",
        checked(ElectRequest.of, wire.encode_elect_request),
        lambda response: wire.decode_outcome(response.outcome),
        "Elect a committee of `seats` candidates by `rule`.",
    )
    audit = Method(
        "Audit",
        checked(AuditRequest.of, wire.encode_audit_request),
        lambda response: wire.decode_report(response.report),
        "Say which of the `axioms` a committee provides. Give its members by index or name.",
    )
    compare = Method(
        "Compare",
        checked(CompareRequest.of, wire.encode_compare_request),
        lambda response: wire.decode_comparison(response.comparison),
        "Elect `seats` candidates by each of the `rules`, and audit each committee.",
    )
    find_committee = Method(
        "FindCommittee",
        checked(FindRequest.of, wire.encode_find_request),
        lambda response: wire.decode_found(response.found),
        "Find a committee of `seats` candidates that provides `axiom`, or show that none does.",
    )
    find_counterexample = Method(
        "FindCounterexample",
        checked(CounterexampleRequest.of, wire.encode_counterexample_request),
        lambda response: wire.decode_counterexample(response.counterexample),
        "Search for a small election on which `rule` fails `axiom`.",
    )
    fund = Method(
        "Fund",
        checked(FundRequest.of, wire.encode_fund_request),
        lambda response: wire.decode_funding(response.funding),
        "Fund projects from a budget by `rule`.",
    )
    audit_funding = Method(
        "AuditFunding",
        checked(FundingAuditRequest.of, wire.encode_funding_audit_request),
        lambda response: wire.decode_funding_report(response.report),
        "Say which of the `axioms` some funded projects provide.",
    )
    backing = Method(
        "GetBacking",
        checked(BackingRequest.of, wire.encode_backing_request),
        lambda response: wire.decode_backing(response.backing),
        "Share each voter's weight out among a committee, as evenly as can be.",
    )
    catalogue = Method(
        "GetCatalogue",
        lambda: GetCatalogueRequest(),
        wire.decode_catalogue,
        "The rules and axioms that the server knows.",
    )
    parse = Method(
        "ParseProfile",
        _file,
        lambda response: wire.decode_profile(response.profile),
        "Have the server read a ballot file's bytes. The ending of `name` tells the format.",
    )
    inspect = Method(
        "Inspect",
        _file_to_inspect,
        wire.decode_inspection,
        "As `parse`, but the profile of a table also has its `plan` and `first_rows`.",
    )
