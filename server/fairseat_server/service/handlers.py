"""The calls of CommitteeService: decode, ask the engine, encode."""

from collections.abc import Callable

from grpc import ServicerContext

from fairseat_api import AuditRequest, Axiom, ElectRequest, Profile, ReadOptions, wire
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.v1.committee_service_pb2_grpc import CommitteeServiceServicer
from fairseat_server import engine
from fairseat_server.service.calls import handling
from fairseat_server.service.logs import Logger

Parser = Callable[[bytes, str, ReadOptions], Profile]
"""Reads a ballot file from its content, its name and the caller's options."""


class CommitteeService(CommitteeServiceServicer):
    def __init__(self, parse: Parser, log: Logger) -> None:
        self._parse = parse
        self._log = log

    def Elect(self, request: pb.ElectRequest, context: ServicerContext) -> pb.ElectResponse:
        with handling("Elect", context, self._log) as cancelled:
            election, axioms = wire.decode_elect_request(request)
            if not axioms:
                return wire.encode_elect_response(engine.elect(election, cancelled=cancelled))
            _check_axioms(election, axioms)
            outcome = engine.elect(election, cancelled=cancelled)
            audit = AuditRequest.of(
                election.profile,
                outcome.committee,
                axioms,
                seats=election.seats,
                time_limit=election.time_limit,
            )
            return wire.encode_elect_response(outcome, engine.audit(audit, cancelled=cancelled))

    def Audit(self, request: pb.AuditRequest, context: ServicerContext) -> pb.AuditResponse:
        with handling("Audit", context, self._log) as cancelled:
            report = engine.audit(wire.decode_audit_request(request), cancelled=cancelled)
            return wire.encode_audit_response(report)

    def FindCommittee(
        self, request: pb.FindCommitteeRequest, context: ServicerContext
    ) -> pb.FindCommitteeResponse:
        with handling("FindCommittee", context, self._log) as cancelled:
            found = engine.find_committee(wire.decode_find_request(request), cancelled=cancelled)
            return wire.encode_find_response(found)

    def FindCounterexample(
        self, request: pb.FindCounterexampleRequest, context: ServicerContext
    ) -> pb.FindCounterexampleResponse:
        with handling("FindCounterexample", context, self._log) as cancelled:
            search = wire.decode_counterexample_request(request)
            example = engine.find_counterexample(search, cancelled=cancelled)
            return wire.encode_counterexample_response(example)

    def GetCatalogue(
        self, request: pb.GetCatalogueRequest, context: ServicerContext
    ) -> pb.GetCatalogueResponse:
        with handling("GetCatalogue", context, self._log):
            return wire.encode_catalogue(engine.catalogue())

    def ParseProfile(
        self, request: pb.ParseProfileRequest, context: ServicerContext
    ) -> pb.ParseProfileResponse:
        with handling("ParseProfile", context, self._log):
            profile = self._parse(*wire.decode_parse_request(request))
            return pb.ParseProfileResponse(profile=wire.encode_profile(profile))


def _check_axioms(election: ElectRequest, axioms: tuple[Axiom, ...]) -> None:
    """Refuse a bad axiom before a long election, by auditing one blank ballot for it."""
    blank = Profile.from_ballots([[]], election.profile.candidates)
    engine.audit(AuditRequest.of(blank, range(election.seats), axioms, time_limit=0))
