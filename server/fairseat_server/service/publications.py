"""Gathers what a page and a record say, from a call and its answer."""

from dataclasses import replace
from typing import Any

from fairseat_api import Outcome, wire
from fairseat_api.model.outcome import with_rivals
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_server import engine
from fairseat_server.service.limits import bounded
from fairseat_server.service.plugin import Publication
from fairseat_server.service.work import Work


def publication(request: Any, answer: Any, title: str, work: Work) -> Publication:
    _, file, options = wire.decode_parse_request(request.file)
    is_seeded = hasattr(request, "tie_seed") and request.HasField("tie_seed")
    known = Publication(
        profile=wire.decode_profile(request.profile) if work.as_read is None else work.as_read,
        file=file or None,
        options=options,
        title=title or None,
        tie_seed=request.tie_seed if is_seeded else None,
    )
    match request:
        case pb.ElectRequest():
            election, _ = wire.decode_elect_request(request, known.profile)
            outcome = wire.decode_outcome(answer.outcome)

            def count(**changes: Any) -> Outcome:
                again = replace(election, substitutes=0, ranking=False, proof=False, **changes)
                return work.solve(engine.elect, bounded(work.limits, again))

            return replace(
                known,
                result=outcome,
                told=with_rivals(outcome, count, election.time_limit),
                report=wire.decode_report(answer.report),
                tie_break=election.tie_break,
                max_committees=election.max_committees,
            )
        case pb.CompareRequest():
            way = wire.decode_compare_request(request, known.profile).tie_break
            return replace(known, result=wire.decode_comparison(answer.comparison), tie_break=way)
        case pb.AuditRequest():
            return replace(known, report=wire.decode_report(answer.report))
        case pb.FundRequest():
            known = replace(known, result=wire.decode_funding(answer.funding))
    return replace(known, report=wire.decode_funding_report(answer.report))
