"""The axioms against their definitions, and their evidence against `verify`."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairseat
from fairseat import Axiom, Profile
from tests.definitions import axioms as by_definition
from tests.elections import audits


def verdict(holds):
    return "holds" if holds else "violated"


@pytest.mark.parametrize("axiom", by_definition.BY_ID)
@given(audits(candidates=8))
def test_each_axiom_alone(axiom, case):
    election, committee = case
    report = fairseat.audit(election.profile, committee, [axiom])
    assert report[axiom].verdict == verdict(by_definition.BY_ID[axiom](election, set(committee)))
    assert fairseat.verify(election.profile, report)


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
