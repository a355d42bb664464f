"""The nine properties that abcvoting checks get the same verdicts from both."""

from abcvoting import preferences, properties
from hypothesis import given
from hypothesis import strategies as st

import fairseat
from tests.elections import audits


@given(audits(candidates=6, weights=st.just(1)))
def test_the_same_verdicts(case):
    election, committee = case
    profile = preferences.Profile(election.candidates)
    profile.add_voters(election.voters)
    theirs = properties.full_analysis(profile, set(committee))
    ours = fairseat.audit(election.profile, committee, list(theirs))
    assert len(theirs) == 9
    assert {axiom: ours[axiom].verdict == "holds" for axiom in theirs} == theirs
