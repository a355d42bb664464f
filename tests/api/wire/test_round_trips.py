"""What is encoded, serialised and decoded comes back the same."""

from fractions import Fraction

from google.protobuf.json_format import Parse
from hypothesis import given
from hypothesis import strategies as st

from fairseat_api import Axiom, Payment, PriceSystem, Profile, wire
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.v1 import profile_pb2
from fairseat_api.wire.certificates import encode_prices
from fairseat_api.wire.scalars import decode_number, encode_number
from tests.api.wire import strategies


def sent(message):
    return type(message).FromString(message.SerializeToString())


@given(strategies.profiles())
def test_packed_profile(profile):
    back = wire.decode_profile(sent(wire.encode_profile(profile)))
    assert (back, back.notes) == (profile, profile.notes)


@given(strategies.profiles())
def test_nested_profile(profile):
    message = profile_pb2.Profile(
        candidates=profile.candidates, weight_scale=profile.weight_scale, notes=profile.notes
    )
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        message.ballots.add(indices=ballot[::-1] * 2, weight=weight)
    back = wire.decode_profile(sent(message))
    assert (back, back.notes) == (profile, profile.notes)


def test_profile_without_ballots():
    profile = Profile.from_ballots([], ["Ann"])
    assert wire.decode_profile(sent(wire.encode_profile(profile))) == profile


@given(strategies.elect_requests, strategies.tuples(strategies.choices(Axiom), max_size=2))
def test_elect_request(request_, axioms):
    message = wire.encode_elect_request(request_, axioms)
    assert wire.decode_elect_request(sent(message)) == (request_, axioms)


@given(strategies.audit_requests)
def test_audit_request(request_):
    assert wire.decode_audit_request(sent(wire.encode_audit_request(request_))) == request_


@given(strategies.find_requests)
def test_find_request(request_):
    assert wire.decode_find_request(sent(wire.encode_find_request(request_))) == request_


@given(strategies.counterexample_requests)
def test_counterexample_request(request_):
    message = sent(wire.encode_counterexample_request(request_))
    assert wire.decode_counterexample_request(message) == request_


@given(st.binary(), strategies.texts, strategies.read_options)
def test_parse_request(content, name, options):
    message = wire.encode_parse_request(content, name, options)
    assert wire.decode_parse_request(sent(message)) == (content, name, options)


@given(strategies.outcomes)
def test_outcome(outcome):
    message = sent(wire.encode_elect_response(outcome))
    back = wire.decode_outcome(message.outcome)
    assert back == outcome
    assert [list(step.scores) for step in back.rounds] == [list(r.scores) for r in outcome.rounds]
    assert Parse(wire.to_json(outcome), pb.ElectResponse()) == message


@given(strategies.reports)
def test_report(report):
    message = sent(wire.encode_audit_response(report))
    assert wire.decode_report(message.report) == report
    assert Parse(wire.to_json(report), pb.AuditResponse()) == message


@given(strategies.founds)
def test_found(found):
    message = sent(wire.encode_find_response(found))
    assert wire.decode_found(message.found) == found
    assert Parse(wire.to_json(found), pb.FindCommitteeResponse()) == message


@given(strategies.counterexamples)
def test_counterexample(example):
    message = sent(wire.encode_counterexample_response(example))
    assert wire.decode_counterexample(message.counterexample) == example
    assert Parse(wire.to_json(example), pb.FindCounterexampleResponse()) == message


def test_an_amount_is_sent_once_however_many_pay_it():
    payments = tuple(Payment(ballot, 0, Fraction(1, 3 + ballot % 2)) for ballot in range(10_000))
    message = encode_prices(PriceSystem(Fraction(1), payments))
    assert [amount.denominator for amount in message.amounts] == ["3", "4"]
    assert message.ByteSize() < 5 * len(payments)


@given(strategies.catalogues)
def test_catalogue(catalogue):
    message = sent(wire.encode_catalogue(catalogue))
    assert wire.decode_catalogue(message) == catalogue
    assert Parse(wire.to_json(catalogue), pb.GetCatalogueResponse()) == message


def test_number_past_pythons_digit_limit():
    number = Fraction(-(10**20_000) - 1, 10**5_000)
    message = sent(encode_number(number))
    assert (len(message.numerator), message.approximation) == (20_002, float("-inf"))
    assert decode_number(message) == number
