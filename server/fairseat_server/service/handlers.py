"""The calls of CommitteeService, as a worker answers them: decode, ask the engine, encode.

A new call needs a function here and a line in `HANDLERS`. Its Watch form needs neither.
"""

from collections.abc import Callable
from typing import Any

from google.protobuf.message import Message

from fairseat_api import (
    AuditRequest,
    FundingAuditRequest,
    InputError,
    wire,
)
from fairseat_api.model.funding import DEFAULT_FUNDING_AXIOMS
from fairseat_api.model.requests import ELECTION_AXIOMS
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.v1.choice_pb2 import Axiom
from fairseat_api.wire.errors import Reason
from fairseat_api.wire.inspection import encode_reading
from fairseat_server import engine
from fairseat_server.service.limits import (
    bounded,
    check_names,
    check_powers,
    check_repeated_names,
    check_rules,
    check_ties,
)
from fairseat_server.service.publications import publication
from fairseat_server.service.work import Work


def elect(message: pb.ElectRequest, work: Work) -> pb.ElectResponse:
    election, axioms = wire.decode_elect_request(message, work.priced)
    election = bounded(work.limits, election)
    if axioms:
        engine.check_axioms(election.profile, election.seats, axioms)
    outcome = work.solve(engine.elect, election, share=2 / 3 if axioms else 1)
    check_ties(work.limits, outcome)
    check_repeated_names(work.limits, [outcome])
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
    return wire.encode_elect_response(outcome, work.solve(engine.audit, request))


def audit(message: pb.AuditRequest, work: Work) -> pb.AuditResponse:
    return wire.encode_audit_response(
        work.solve(engine.audit, wire.decode_audit_request(message, work.priced))
    )


def compare(message: pb.CompareRequest, work: Work) -> pb.CompareResponse:
    request = wire.decode_compare_request(message, work.priced)
    check_rules(work.limits, request)
    comparison = work.solve(engine.compare, request)
    check_repeated_names(work.limits, [result.outcome for result in comparison.results])
    return wire.encode_compare_response(comparison)


def find_committee(message: pb.FindCommitteeRequest, work: Work) -> pb.FindCommitteeResponse:
    search = wire.decode_find_request(message, work.priced)
    return wire.encode_find_response(work.solve(engine.find_committee, search))


def find_counterexample(
    message: pb.FindCounterexampleRequest, work: Work
) -> pb.FindCounterexampleResponse:
    search = wire.decode_counterexample_request(message)
    check_powers(work.limits, search.rule, search.seats or 1)
    return wire.encode_counterexample_response(work.solve(engine.find_counterexample, search))


def fund(message: pb.FundRequest, work: Work) -> pb.FundResponse:
    request, axioms = wire.decode_fund_request(message, work.priced)
    engine.funding_checks(axioms)
    funding = work.solve(engine.fund, request, share=0.9 if axioms else 1)
    if not axioms:
        return wire.encode_fund_response(funding)
    audit = FundingAuditRequest(
        request.profile, funding.funded, axioms, funding.terms, request.time_limit
    )
    return wire.encode_fund_response(funding, work.solve(engine.audit_funding, audit))


def audit_funding(message: pb.AuditFundingRequest, work: Work) -> pb.AuditFundingResponse:
    request = wire.decode_funding_audit_request(message, work.priced)
    return wire.encode_funding_audit_response(work.solve(engine.audit_funding, request))


def get_backing(message: pb.GetBackingRequest, work: Work) -> pb.GetBackingResponse:
    request = wire.decode_backing_request(message, work.priced)
    check_names(work.limits, request.profile, "profile.candidates")
    return wire.encode_backing_response(engine.backing(request, cancelled=work.cancelled))


def get_catalogue(message: pb.GetCatalogueRequest, work: Work) -> pb.GetCatalogueResponse:
    return wire.encode_catalogue(engine.catalogue())


def parse_profile(message: pb.ParseProfileRequest, work: Work) -> pb.ParseProfileResponse:
    return pb.ParseProfileResponse(profile=wire.encode_profile(work.read(message)))


def inspect(message: pb.InspectRequest, work: Work) -> pb.InspectResponse:
    return wire.encode_inspection(work.read(message))


def publish(message: pb.PublishRequest, work: Work) -> pb.PublishResponse:
    if (publisher := work.plugin.publish) is None:
        raise Reason.UNSUPPORTED.error("this server makes no pages and no records")
    if (name := message.WhichOneof("call")) is None:
        raise InputError("say what to publish: elect, audit, compare, fund or audit_funding")
    request = getattr(message, name)
    if not request.axioms:
        request.axioms.extend(Axiom(id=id) for id in _USUAL_AXIOMS.get(name, ()))
    work = work.with_file_of(request)
    answer = _answer(request.DESCRIPTOR.name.removesuffix("Request"), request, work)
    page, record = publisher(publication(request, answer, message.title, work))
    return pb.PublishResponse(page=page, record=record, **{name: answer})


def handle(method: str, request: Message, work: Work) -> Any:
    return _answer(method, request, work.with_file_of(request))


def _answer(method: str, request: Message, work: Work) -> Any:
    response = HANDLERS[method](request, work)
    if work.as_read is not None:
        response.reading.CopyFrom(encode_reading(work.as_read))
    return response


_USUAL_AXIOMS = {"elect": ELECTION_AXIOMS, "fund": DEFAULT_FUNDING_AXIOMS}

HANDLERS: dict[str, Callable[[Any, Work], Any]] = {
    "Elect": elect,
    "Audit": audit,
    "Compare": compare,
    "FindCommittee": find_committee,
    "FindCounterexample": find_counterexample,
    "Fund": fund,
    "AuditFunding": audit_funding,
    "GetBacking": get_backing,
    "Publish": publish,
    "GetCatalogue": get_catalogue,
    "ParseProfile": parse_profile,
    "Inspect": inspect,
}
