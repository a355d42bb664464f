"""The axioms against their definitions, and their evidence against `verify`."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairseat
from fairseat import Axiom, Profile
from tests.definitions import axioms as by_definition
from tests.elections import LIGHT, audits, elections


def verdict(holds):
    return "holds" if holds else "violated"


@pytest.mark.parametrize("axiom", by_definition.BY_ID)
@given(audits(candidates=8))
def test_each_axiom_alone(axiom, case):
    election, committee = case
    report = fairseat.audit(election.profile, committee, [axiom])
    assert report[axiom].verdict == verdict(by_definition.BY_ID[axiom](election, set(committee)))
    assert fairseat.verify(election.profile, report)


@given(audits(), st.sampled_from(["hare", "droop"]) | st.fractions(1, 6, max_denominator=3))
def test_a_full_audit_under_any_quota(case, quota):
    election, committee = case
    report = fairseat.audit(
        election.profile, committee, list(by_definition.WITH_QUOTA), quota=quota
    )
    for axiom, provides in by_definition.WITH_QUOTA.items():
        assert report[axiom].verdict == verdict(provides(election, set(committee), quota=quota))
    assert fairseat.verify(election.profile, report)


@given(audits(), st.integers(0, 2))
def test_a_full_audit_with_empty_seats(case, empty):
    election, committee = case[0], case[1][empty:]
    report = fairseat.audit(election.profile, committee, "all", seats=election.seats)
    for axiom, provides in by_definition.BY_ID.items():
        assert report[axiom].verdict == verdict(provides(election, set(committee))), axiom
    assert fairseat.verify(election.profile, report)


@pytest.mark.parametrize("axiom", by_definition.PRICED)
@given(audits(weights=LIGHT))
def test_priceability_comes_with_evidence_either_way(axiom, case):
    election, committee = case
    report = fairseat.audit(election.profile, committee, axiom)
    assert report[axiom].verdict == verdict(by_definition.PRICED[axiom](election, set(committee)))
    assert report[axiom].exact
    assert fairseat.verify(election.profile, report)


@given(audits(weights=LIGHT))
def test_the_implications(case):
    election, committee = case
    definitions = by_definition.BY_ID | by_definition.PRICED
    provided = {id for id, provides in definitions.items() if provides(election, set(committee))}
    for axiom in fairseat.catalogue().axioms:
        assert axiom.id not in provided or set(axiom.implies) <= provided


@given(audits())
def test_the_closest_group(case):
    election, committee = case
    report = fairseat.audit(election.profile, committee, ["jr", "ejr+"])

    def closeness(levels):
        shares = [
            Fraction(election.seats, level * election.n)
            * sum(w for b, w in election.cast if loser in b and len(b & set(committee)) < level)
            for level in levels
            for loser in set(range(election.candidates)) - set(committee)
        ]
        return max(shares, default=0)

    assert report["jr"].closeness == closeness([1])
    assert report["ejr+"].closeness == closeness(range(1, election.seats + 1))
    assert sum(report.distribution) == election.n


@pytest.mark.parametrize("axiom", by_definition.BY_ID)
@given(elections(candidates=6, ballots=7))
def test_find_committee(axiom, election):
    found = fairseat.find_committee(election.profile, election.seats, axiom)
    provides = by_definition.BY_ID[axiom]
    assert found.proven
    if found.committee is None:
        assert not any(provides(election, set(c)) for c in election.committees)
    else:
        assert provides(election, set(found.committee))
        assert fairseat.verify(election.profile, found.report)


@given(audits(candidates=8), st.integers(1, 4))
def test_ejr_at_one_level(case, level):
    election, committee = case
    level = min(level, election.seats)
    report = fairseat.audit(election.profile, committee, [Axiom("ejr", level=level)])
    assert report["ejr"].verdict == verdict(by_definition.ejr(election, set(committee), level))
    assert fairseat.verify(election.profile, report)


def test_a_group_one_voter_short_of_a_huge_quota_has_no_claim():
    def ejr(weight):
        profile = Profile.from_ballots([[0, 1], [2, 3]], 4, [weight, 2**63])
        return fairseat.audit(profile, [0, 2, 3], "ejr", seats=4)["ejr"].verdict

    assert (ejr(2**63 - 1), ejr(2**63)) == ("holds", "violated")


@pytest.mark.parametrize(
    "forgery",
    [
        {"ballots": (0, 1)},
        {"ballots": ()},
        {"ballots": (7,)},
        {"weight": 99},
        {"candidates": (0,)},
        {"candidates": (0, 2)},
        {"deserves": 1},
        {"deserves": 3},
        {"has": 0},
    ],
)
def test_verify_rejects_a_forged_witness(forgery):
    profile = Profile.from_ballots([[0, 1], [2], [3]], 4, [98, 1, 1])
    report = fairseat.audit(profile, [0, 2, 3], "ejr")
    assert fairseat.verify(profile, report)
    forged = replace(report["ejr"], witness=replace(report["ejr"].witness, **forgery))
    assert not fairseat.verify(profile, replace(report, findings=(forged,)))


def test_verify_rejects_a_violation_without_a_witness_and_other_ballots():
    profile = Profile.from_ballots([[0], [1, 2]], 3)
    report = fairseat.audit(profile, [1, 2], "jr")
    bare = replace(report, findings=(replace(report["jr"], witness=None),))
    assert not fairseat.verify(profile, bare)
    assert not fairseat.verify(Profile.from_ballots([[0, 1], [1, 2]], 3), report)


@given(audits(weights=LIGHT), audits(weights=LIGHT))
def test_verify_accepts_no_evidence_for_a_wrong_verdict(case, other):
    """Evidence from one committee is offered for another."""
    election, committee = case
    elsewhere = election.committees[sum(other[1]) % len(election.committees)]
    true, false = (fairseat.audit(election.profile, c, "all") for c in (committee, elsewhere))
    for right, wrong in zip(true.findings, false.findings, strict=True):
        if right.verdict != wrong.verdict and (wrong.witness or wrong.prices or wrong.assignment):
            assert not fairseat.verify(election.profile, replace(true, findings=(wrong,)))
