import time
from fractions import Fraction

import numpy as np
import pytest

import fairseat
from fairseat import CancelledError, InputError, Profile
from fairseat_api import CompareRequest
from fairseat_server import engine
from tests.shared import ROOT

TOWN = fairseat.load(ROOT / "examples" / "town.cat")
HARD = Profile.from_matrix(np.random.default_rng(1).random((2000, 300)) < 0.04)


def test_each_result_is_that_of_its_rule_alone():
    for result in fairseat.compare(TOWN, 4, tie_seed=3).results:
        assert result.outcome == fairseat.elect(TOWN, 4, result.rule, tie_seed=3)
        assert result.report == fairseat.audit(TOWN, result.outcome.committee)


def test_what_the_rules_share_and_contest():
    comparison = fairseat.compare(TOWN, 5, ["av", "pav"], "jr")
    assert (comparison.shared, comparison.contested) == ((0, 1, 2), (3, 4, 5, 6))
    assert (comparison.contested_seats, comparison.settled) == (2, True)
    assert comparison.unrepresented == {"av": Fraction(13, 30), "pav": Fraction(1, 30)}


def test_a_rule_named_twice_is_counted_once():
    assert list(fairseat.compare(TOWN, 2, ["rav", "av", "seqpav"]).unrepresented) == [
        "seqpav",
        "av",
    ]


def test_a_slow_rule_starves_no_other_and_gets_what_they_leave():
    started = time.monotonic()
    comparison = fairseat.compare(HARD, 40, ["cc", "av", "seqpav", "sav"], "jr", time_limit=1.5)
    assert [result.outcome.proven for result in comparison.results] == [False, True, True, True]
    assert not comparison.settled
    assert 0.6 < time.monotonic() - started < 4


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"rules": []}, "rules"),
        ({"rules": ["cc", "nope"]}, "rules[1].id"),
        ({"rules": ["thiele:weights=-1"]}, "rules[0].parameters.weights"),
        ({"rules": "cc", "axioms": ["jr", "nope"]}, "axioms[1].id"),
    ],
)
def test_bad_input_is_refused_before_a_long_count(options, field):
    with pytest.raises(InputError) as caught:
        fairseat.compare(HARD, 40, time_limit=None, **options)
    assert caught.value.field == field


def test_a_cancel_stops_it():
    with pytest.raises(CancelledError):
        engine.compare(CompareRequest.of(HARD, 40, "cc", time_limit=None), cancelled=lambda: True)
