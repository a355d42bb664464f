"""The calls of CommitteeService, as a worker answers them: decode, ask the engine, encode.

A new call needs a function here and a line in `HANDLERS`. Its Watch form needs neither.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, TypeVar

from google.protobuf.message import Message

from fairseat_api import (
    AuditRequest,
    CompareRequest,
    Comparison,
    Counterexample,
    CounterexampleRequest,
    ElectRequest,
    FindRequest,
    Found,
    Funding,
    FundingAuditRequest,
    FundingReport,
    FundRequest,
    Outcome,
    Profile,
    Progress,
    Report,
    wire,
)
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_server import engine
from fairseat_server.service.faults import overloaded
from fairseat_server.service.limits import (
    bounded,
    check_names,
    check_powers,
    check_profile,
    check_repeated_names,
    check_rules,
    check_terms,
    check_ties,
    reading_within,
)
from fairseat_server.service.settings import Limits, Parser

Request = TypeVar(
    "Request",
    ElectRequest,
    AuditRequest,
    CompareRequest,
    FindRequest,
    CounterexampleRequest,
    FundRequest,
    FundingAuditRequest,
)
Request_contra = TypeVar("Request_contra", contravariant=True)
Result_co = TypeVar("Result_co", covariant=True)
Result = TypeVar("Result")


class _Solver(Protocol[Request_contra, Result_co]):
    def __call__(
        self,
        request: Request_contra,
        *,
        on_progress: Callable[[Progress], None] | None,
        cancelled: Callable[[], bool],
    ) -> Result_co: ...


@dataclass(frozen=True)
class Call:
    """What a handler has beside its request."""

    parse: Parser
    limits: Limits
    deadline: float
    is_late: bool
    """Whether waiting has left the call less time than it would have had on an idle server."""
    cancelled: Callable[[], bool]
    on_progress: Callable[[Progress], None] | None
    _started: float = field(default_factory=time.monotonic)

    def solve(self, solver: _Solver[Request, Result], request: Request, share: float = 1) -> Result:
        """Ask the engine, giving it at most this share of the time that is left."""
        if not isinstance(request, CounterexampleRequest):
            check_names(self.limits, request.profile, "profile.candidates")
            copies = len(request.rules) if isinstance(request, CompareRequest) else 1
            check_terms(self.limits, request.terms, request.profile.candidates, 2 * copies)
        # The engine stops a little late, and its answer must still be written and sent.
        reserve = min(0.15 + (self.deadline - self._started) / 5, 5)
        left = max(0.0, self.deadline - reserve - time.monotonic()) * share
        shortened, end = left < request.time_limit, time.monotonic() + left
        request = replace(request, time_limit=left) if shortened else request
        result = solver(request, on_progress=self.on_progress, cancelled=self.cancelled)
        if self.is_late and shortened and (time.monotonic() >= end or not _is_settled(result)):
            raise overloaded()  # rather than give a worse answer than another replica would
        return result


def _is_settled(result: object) -> bool:
    match result:
        case Outcome(proven=False) | Found(proven=False) | Counterexample(timed_out=True):
            return False
        case Report(decided=False) | Comparison(settled=False):
            return False
        case Funding(proven=False) | FundingReport(decided=False):
            return False
    return True


def elect(message: pb.ElectRequest, call: Call) -> pb.ElectResponse:
    election, axioms = wire.decode_elect_request(message)
    election = bounded(call.limits, election)
    if axioms:
        engine.check_axioms(election.profile, election.seats, axioms)
    outcome = call.solve(engine.elect, election, share=2 / 3 if axioms else 1)
    check_ties(call.limits, outcome)
    check_repeated_names(call.limits, [outcome])
    if not axioms:
        return wire.encode_elect_response(outcome)
    request = AuditRequest(
        election.profile,
        outcome.committee,
        axioms,
        election.seats,
        election.time_limit,
        terms=election.terms,
    )
    return wire.encode_elect_response(outcome, call.solve(engine.audit, request))


def audit(message: pb.AuditRequest, call: Call) -> pb.AuditResponse:
    return wire.encode_audit_response(call.solve(engine.audit, wire.decode_audit_request(message)))


def compare(message: pb.CompareRequest, call: Call) -> pb.CompareResponse:
    request = wire.decode_compare_request(message)
    check_rules(call.limits, request)
    comparison = call.solve(engine.compare, request)
    check_repeated_names(call.limits, [result.outcome for result in comparison.results])
    return wire.encode_compare_response(comparison)


def find_committee(message: pb.FindCommitteeRequest, call: Call) -> pb.FindCommitteeResponse:
    search = wire.decode_find_request(message)
    return wire.encode_find_response(call.solve(engine.find_committee, search))


def find_counterexample(
    message: pb.FindCounterexampleRequest, call: Call
) -> pb.FindCounterexampleResponse:
    search = wire.decode_counterexample_request(message)
    check_powers(call.limits, search.rule, search.seats or 1)
    return wire.encode_counterexample_response(call.solve(engine.find_counterexample, search))


def fund(message: pb.FundRequest, call: Call) -> pb.FundResponse:
    request, axioms = wire.decode_fund_request(message)
    engine.funding_checks(axioms)
    funding = call.solve(engine.fund, request, share=0.9 if axioms else 1)
    if not axioms:
        return wire.encode_fund_response(funding)
    audit = FundingAuditRequest(
        request.profile, funding.funded, axioms, funding.terms, request.time_limit
    )
    return wire.encode_fund_response(funding, call.solve(engine.audit_funding, audit))


def audit_funding(message: pb.AuditFundingRequest, call: Call) -> pb.AuditFundingResponse:
    request = wire.decode_funding_audit_request(message)
    return wire.encode_funding_audit_response(call.solve(engine.audit_funding, request))


def get_catalogue(message: pb.GetCatalogueRequest, call: Call) -> pb.GetCatalogueResponse:
    return wire.encode_catalogue(engine.catalogue())


def parse_profile(message: pb.ParseProfileRequest, call: Call) -> pb.ParseProfileResponse:
    return pb.ParseProfileResponse(profile=wire.encode_profile(_read(message, call)))


def inspect(message: pb.InspectRequest, call: Call) -> pb.InspectResponse:
    return wire.encode_inspection(_read(message, call))


def _read(message: pb.ParseProfileRequest | pb.InspectRequest, call: Call) -> Profile:
    with reading_within(call.limits):
        profile = call.parse(*wire.decode_parse_request(message))
    check_profile(call.limits, profile, "content")
    return profile


HANDLERS: dict[str, Callable[[Any, Call], Message]] = {
    "Elect": elect,
    "Audit": audit,
    "Compare": compare,
    "FindCommittee": find_committee,
    "FindCounterexample": find_counterexample,
    "Fund": fund,
    "AuditFunding": audit_funding,
    "GetCatalogue": get_catalogue,
    "ParseProfile": parse_profile,
    "Inspect": inspect,
}
