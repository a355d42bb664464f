"""A committee's backing, and the request for it, on the wire."""

from fairseat_api.model.backing import Backing, BackingRequest, Stake
from fairseat_api.model.profile import Profile
from fairseat_api.v1 import backing_pb2
from fairseat_api.v1.committee_service_pb2 import GetBackingRequest, GetBackingResponse
from fairseat_api.v1.profile_pb2 import CandidateList
from fairseat_api.wire.profile import (
    decode_candidates,
    decode_profile,
    encode_candidates,
    encode_profile,
)
from fairseat_api.wire.scalars import decode_number, encode_number, write_number


def encode_backing_request(request: BackingRequest) -> GetBackingRequest:
    committee = CandidateList(indices=request.committee)
    return GetBackingRequest(profile=encode_profile(request.profile), committee=committee)


def decode_backing_request(
    message: GetBackingRequest, read: Profile | None = None
) -> BackingRequest:
    profile = decode_profile(message.profile) if read is None else read
    members = decode_candidates(message.committee, profile, "the committee", "committee")
    return BackingRequest.of(profile, members)


def encode_backing_response(backing: Backing) -> GetBackingResponse:
    response = GetBackingResponse(
        backing=backing_pb2.Backing(
            candidates=backing.candidates,
            committee=encode_candidates(backing.committee, backing.candidates),
            backings=map(encode_number, backing.backings),
            least=encode_number(backing.least),
        )
    )
    for ballot, candidate, amount in backing.stakes:
        write_number(response.backing.stakes.add(ballot=ballot, candidate=candidate).amount, amount)
    return response


def decode_backing(message: backing_pb2.Backing) -> Backing:
    return Backing(
        tuple(message.candidates),
        tuple(message.committee.indices),
        tuple(map(decode_number, message.backings)),
        tuple(Stake(s.ballot, s.candidate, decode_number(s.amount)) for s in message.stakes),
    )
