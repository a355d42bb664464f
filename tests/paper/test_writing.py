"""A written election reads back the same, in Fairseat and in preflibtools."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from preflibtools.instances import CategoricalInstance, sanity

import fairseat
from fairseat import InputError, Profile
from fairseat.formats import parse
from fairseat.formats.preflib.writer import write_cat
from tests.elections import elections


def tally(profile):
    counts = Counter()
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        counts[ballot] += weight
    return counts


def read_by_both(text):
    """The profile, once preflibtools has agreed with it."""
    profile, instance = parse(text.encode(), "election.cat"), CategoricalInstance()
    instance.parse_str(text, "cat")
    assert tuple(instance.alternatives_name.values()) == profile.candidates
    assert instance.num_voters == profile.total_weight
    assert tally(profile) == {
        tuple(number - 1 for number in approved): weight
        for (approved,), weight in instance.multiplicity.items()
    }
    return profile


@given(elections(weights=st.integers(0, 2**60)))
def test_the_ballots_survive(election):
    profile = read_by_both(write_cat(election.profile))
    assert (profile.candidates, tally(profile)) == (
        election.profile.candidates,
        tally(election.profile),
    )


@given(st.lists(st.text(), min_size=1, max_size=4), st.text())
def test_no_text_breaks_the_format(names, title):
    profile = read_by_both(write_cat(Profile.from_ballots([[0], []], names), title=title))
    assert (len(profile.candidates), profile.ballots) == (len(names), ((0,), ()))


def test_a_saved_file_keeps_odd_names_and_a_blank_ballot(tmp_path):
    names = ["Zoë: {1,2}", "# NUMBER VOTERS: 9", "two\nlines\x85", " "]
    profile = Profile.from_ballots([[0, 2], [], [1], [2, 0]], names, [2, 3, 1, 4])
    path = tmp_path / "election.cat"
    path.write_text(write_cat(profile, title="A\r\n1: 1"), "utf-8")
    assert path.read_text("utf-8").endswith("6: {1,3}\n3: {}\n1: 2\n")
    assert fairseat.load(path).candidates == (*names[:2], "two lines", "4")
    instance = CategoricalInstance(str(path))
    assert (sanity.metadata(instance), sanity.categories(instance)) == ([], [])


@pytest.mark.parametrize("weights", [[0, 0], [2**63, 2**63]])
def test_an_election_that_no_file_can_hold_is_refused(weights):
    with pytest.raises(InputError, match="1 to 2"):
        write_cat(Profile.from_ballots([[0], [1]], weights=weights))
