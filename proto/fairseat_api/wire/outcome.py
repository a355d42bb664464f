"""Outcomes on the wire."""

from collections.abc import Sequence

from fairseat_api.outcome import Outcome, Round
from fairseat_api.v1 import outcome_pb2 as pb
from fairseat_api.wire.certificates import decode_assignment, encode_assignment
from fairseat_api.wire.choices import decode_rule, encode_rule
from fairseat_api.wire.profile import encode_candidates
from fairseat_api.wire.scalars import decode_number, encode_number


def encode_outcome(outcome: Outcome) -> pb.Outcome:
    names = outcome.candidates
    return pb.Outcome(
        rule=encode_rule(outcome.rule),
        seats=outcome.seats,
        committees=[encode_candidates(committee, names) for committee in outcome.committees],
        score=None if outcome.score is None else encode_number(outcome.score),
        proven=outcome.proven,
        bound=None if outcome.bound is None else encode_number(outcome.bound),
        tied=outcome.tied,
        complete=outcome.complete,
        tie_order=outcome.tie_order,
        rounds=[_encode_round(step, names) for step in outcome.rounds],
        assignment=encode_assignment(outcome.assignment) if outcome.assignment else None,
        candidates=names,
    )


def decode_outcome(message: pb.Outcome) -> Outcome:
    return Outcome(
        rule=decode_rule(message.rule),
        seats=message.seats,
        candidates=tuple(message.candidates),
        committees=tuple(tuple(committee.indices) for committee in message.committees),
        score=decode_number(message.score) if message.HasField("score") else None,
        proven=message.proven,
        bound=decode_number(message.bound) if message.HasField("bound") else None,
        tied=message.tied if message.HasField("tied") else None,
        complete=message.complete,
        tie_order=tuple(message.tie_order),
        rounds=tuple(map(_decode_round, message.rounds)),
        assignment=decode_assignment(message.assignment),
    )


def _encode_round(step: Round, names: Sequence[str]) -> pb.Round:
    return pb.Round(
        candidate=step.candidate,
        name=names[step.candidate],
        score=encode_number(step.score),
        tied=step.tied,
        scores=[
            pb.CandidateScore(candidate=candidate, score=encode_number(score))
            for candidate, score in step.scores.items()
        ],
    )


def _decode_round(message: pb.Round) -> Round:
    return Round(
        candidate=message.candidate,
        score=decode_number(message.score),
        tied=tuple(message.tied),
        scores={entry.candidate: decode_number(entry.score) for entry in message.scores},
    )
