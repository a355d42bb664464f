"""Requests for the engine, on the wire. An unset field takes the model's default.

A decoder's `read` is the profile that the message's file gave, if it has one.
"""

from collections.abc import Iterable
from typing import Any

from fairseat_api.model.choices import Axiom, Value
from fairseat_api.model.counterexample import CounterexampleRequest
from fairseat_api.model.errors import InputError
from fairseat_api.model.funding import (
    DEFAULT_FUNDING_AXIOMS,
    DEFAULT_FUNDING_RULE,
    FundingAuditRequest,
    FundRequest,
)
from fairseat_api.model.profile import Profile
from fairseat_api.model.requests import (
    DEFAULT_AXIOMS,
    DEFAULT_RULE,
    DEFAULT_RULES,
    DEFAULT_TIME_LIMIT,
    AuditRequest,
    CompareRequest,
    ElectRequest,
    FindRequest,
    TieBreak,
)
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.v1.profile_pb2 import CandidateList
from fairseat_api.wire.choices import (
    decode_axiom,
    decode_rule,
    decode_value,
    encode_axiom,
    encode_rule,
    encode_value,
)
from fairseat_api.wire.profile import decode_candidates, decode_profile, encode_profile
from fairseat_api.wire.terms import decode_terms, encode_terms

_Tied = pb.ElectRequest | pb.CompareRequest
_Audited = _Tied | pb.AuditRequest | pb.FundRequest | pb.AuditFundingRequest
_Timed = _Audited | pb.FindCommitteeRequest | pb.FindCounterexampleRequest

_TIE_BREAK_CODES = {way: pb.TieBreak.Value(f"TIE_BREAK_{way.name}") for way in TieBreak}
_TIE_BREAKS = {code: way for way, code in _TIE_BREAK_CODES.items()} | {
    pb.TIE_BREAK_UNSPECIFIED: TieBreak.FIRST
}


def encode_elect_request(request: ElectRequest, axioms: Iterable[Axiom] = ()) -> pb.ElectRequest:
    return pb.ElectRequest(
        profile=encode_profile(request.profile),
        seats=request.seats,
        rule=encode_rule(request.rule),
        max_committees=request.max_committees,
        tie_break=_TIE_BREAK_CODES[request.tie_break],
        **_encode_agreed(request),
        substitutes=request.substitutes,
        ranking=request.ranking,
        proof=request.proof,
        time_limit=request.time_limit,
        axioms=map(encode_axiom, axioms),
    )


def decode_elect_request(
    message: pb.ElectRequest, read: Profile | None = None
) -> tuple[ElectRequest, tuple[Axiom, ...]]:
    """The election, and the axioms to audit its first committee for."""
    profile = _profile(message, read)
    request = ElectRequest.of(
        profile,
        message.seats,
        decode_rule(message.rule, limited=True) if message.HasField("rule") else DEFAULT_RULE,
        max_committees=message.max_committees if message.HasField("max_committees") else 1,
        tie_break=_tie_break(message),
        **_decode_agreed(message, profile),
        substitutes=message.substitutes,
        ranking=message.ranking,
        proof=message.proof,
        time_limit=_time_limit(message),
    )
    return request, _axioms(message)


def encode_audit_request(request: AuditRequest) -> pb.AuditRequest:
    return pb.AuditRequest(
        profile=encode_profile(request.profile),
        committee=CandidateList(indices=request.committee),
        axioms=map(encode_axiom, request.axioms),
        seats=request.seats,
        quota=None if request.quota is None else encode_value(request.quota),
        terms=encode_terms(request.terms),
        time_limit=request.time_limit,
    )


def decode_audit_request(message: pb.AuditRequest, read: Profile | None = None) -> AuditRequest:
    profile = _profile(message, read)
    return AuditRequest.of(
        profile,
        decode_candidates(message.committee, profile, "the committee", "committee"),
        _axioms(message) or DEFAULT_AXIOMS,
        seats=message.seats if message.HasField("seats") else None,
        quota=_quota(message),
        terms=decode_terms(message.terms, profile),
        time_limit=_time_limit(message),
    )


def encode_compare_request(request: CompareRequest) -> pb.CompareRequest:
    return pb.CompareRequest(
        profile=encode_profile(request.profile),
        seats=request.seats,
        rules=map(encode_rule, request.rules),
        axioms=map(encode_axiom, request.axioms),
        tie_break=_TIE_BREAK_CODES[request.tie_break],
        **_encode_agreed(request),
        time_limit=request.time_limit,
    )


def decode_compare_request(
    message: pb.CompareRequest, read: Profile | None = None
) -> CompareRequest:
    profile = _profile(message, read)
    return CompareRequest.of(
        profile,
        message.seats,
        [decode_rule(rule, limited=True) for rule in message.rules] or DEFAULT_RULES,
        _axioms(message) or DEFAULT_AXIOMS,
        tie_break=_tie_break(message),
        **_decode_agreed(message, profile),
        time_limit=_time_limit(message),
    )


def encode_find_request(request: FindRequest) -> pb.FindCommitteeRequest:
    return pb.FindCommitteeRequest(
        profile=encode_profile(request.profile),
        seats=request.seats,
        axiom=encode_axiom(request.axiom),
        terms=encode_terms(request.terms),
        time_limit=request.time_limit,
    )


def decode_find_request(
    message: pb.FindCommitteeRequest, read: Profile | None = None
) -> FindRequest:
    profile = _profile(message, read)
    return FindRequest.of(
        profile,
        message.seats,
        decode_axiom(message.axiom, limited=True),
        terms=decode_terms(message.terms, profile),
        time_limit=_time_limit(message),
    )


def encode_counterexample_request(request: CounterexampleRequest) -> pb.FindCounterexampleRequest:
    return pb.FindCounterexampleRequest(
        rule=encode_rule(request.rule),
        axiom=encode_axiom(request.axiom),
        seats=request.seats,
        seed=request.seed,
        time_limit=request.time_limit,
    )


def decode_counterexample_request(message: pb.FindCounterexampleRequest) -> CounterexampleRequest:
    return CounterexampleRequest.of(
        decode_rule(message.rule, limited=True),
        decode_axiom(message.axiom, limited=True),
        seats=message.seats if message.HasField("seats") else None,
        seed=message.seed,
        time_limit=_time_limit(message),
    )


def encode_fund_request(request: FundRequest, axioms: Iterable[Axiom] = ()) -> pb.FundRequest:
    return pb.FundRequest(
        profile=encode_profile(request.profile),
        rule=encode_rule(request.rule),
        **_encode_agreed(request),
        time_limit=request.time_limit,
        axioms=map(encode_axiom, axioms),
    )


def decode_fund_request(
    message: pb.FundRequest, read: Profile | None = None
) -> tuple[FundRequest, tuple[Axiom, ...]]:
    """The count, and the axioms to audit its result for."""
    profile, has_rule = _profile(message, read), message.HasField("rule")
    rule = decode_rule(message.rule, limited=True) if has_rule else DEFAULT_FUNDING_RULE
    options = _decode_agreed(message, profile)
    request = FundRequest.of(profile, rule, **options, time_limit=_time_limit(message))
    return request, _axioms(message)


def encode_funding_audit_request(request: FundingAuditRequest) -> pb.AuditFundingRequest:
    return pb.AuditFundingRequest(
        profile=encode_profile(request.profile),
        funded=CandidateList(indices=request.funded),
        axioms=map(encode_axiom, request.axioms),
        terms=encode_terms(request.terms),
        time_limit=request.time_limit,
    )


def decode_funding_audit_request(
    message: pb.AuditFundingRequest, read: Profile | None = None
) -> FundingAuditRequest:
    profile = _profile(message, read)
    funded = decode_candidates(message.funded, profile, "the funded projects", "funded")
    return FundingAuditRequest.of(
        profile,
        funded if message.HasField("funded") else None,
        _axioms(message) or DEFAULT_FUNDING_AXIOMS,
        terms=decode_terms(message.terms, profile),
        time_limit=_time_limit(message),
    )


def _profile(message: _Audited | pb.FindCommitteeRequest, read: Profile | None) -> Profile:
    return decode_profile(message.profile) if read is None else read


def _encode_agreed(request: ElectRequest | CompareRequest | FundRequest) -> dict[str, Any]:
    return {
        "tie_order": CandidateList(indices=request.tie_order),
        "tie_seed": request.tie_seed,
        "tie_lot": request.tie_lot,
        "terms": encode_terms(request.terms),
    }


def _decode_agreed(message: _Tied | pb.FundRequest, profile: Profile) -> dict[str, Any]:
    return {
        "tie_order": decode_candidates(message.tie_order, profile, "tie_order", "tie_order"),
        "tie_seed": message.tie_seed if message.HasField("tie_seed") else None,
        "tie_lot": message.tie_lot if message.HasField("tie_lot") else None,
        "terms": decode_terms(message.terms, profile),
    }


def _tie_break(message: _Tied) -> TieBreak:
    if message.tie_break not in _TIE_BREAKS:
        raise InputError(f"this server knows no tie_break {message.tie_break}", "tie_break")
    return _TIE_BREAKS[message.tie_break]


def _axioms(message: _Audited) -> tuple[Axiom, ...]:
    return tuple(decode_axiom(axiom, limited=True) for axiom in message.axioms)


def _quota(message: pb.AuditRequest) -> Value | None:
    if not message.HasField("quota"):
        return None
    return decode_value(message.quota, "quota", "quota", limited=True)


def _time_limit(message: _Timed) -> float:
    return message.time_limit if message.HasField("time_limit") else DEFAULT_TIME_LIMIT
