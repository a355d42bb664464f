"""Every rule and axiom, on weights that doubles cannot tell apart."""

from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairseat
from fairseat import Profile, Rule
from fairseat_api import wire
from fairseat_server.engine.axioms import prices
from tests.definitions import axioms
from tests.definitions import later_rules as later
from tests.definitions import rules as by_definition
from tests.elections import FAR_APART, LIGHT, Small, audits, elections
from tests.engine.checks import check_winners
from tests.engine.rules.test_later_rules import DEFINITIONS as LATER
from tests.engine.rules.test_rules import SCORES, SEQUENTIAL

X = 10**15
some = settings(max_examples=settings.default.max_examples // 2)


def election_of(candidates, seats, *cast):
    ballots, weights = zip(*((frozenset(b), weight) for weight, b in cast), strict=True)
    return Small(candidates, seats, ballots, weights)


def among(axiom, score):
    def winners(e):
        allowed = [c for c in e.committees if axioms.BY_ID[axiom](e, set(c))]
        return by_definition.best(e, score(e), allowed)

    return winners


def worst_off(election):
    return lambda committee: min(len(ballot & committee) for ballot, _ in election.cast)


DEFINITIONS = {
    **LATER,
    **{id: lambda e, s=score: by_definition.best(e, s(e)) for id, score in SCORES.items()},
    **{id: lambda e, w=w: by_definition.sequential_thiele(e, w(e)) for id, w in SEQUENTIAL.items()},
    **{f"utilitarian-{axiom}": among(axiom, SCORES["av"]) for axiom in ("jr", "ejr")},
    **{f"egalitarian-{axiom}": among(axiom, worst_off) for axiom in ("jr", "ejr")},
    "minimaxav": lambda e: by_definition.best(e, lambda c: -by_definition.distance(e)(c)),
    "gav-threshold": by_definition.gav_threshold,
    "greedy-monroe": later.greedy_monroe,
    "greedy-cohesive": later.greedy_cohesive,
    "ell-gav:level=1": lambda e: by_definition.ell_gav(e, 1),
}
BY_OTHER_TESTS = {"thiele", "seq-thiele", "minimaxav-approx", "rsd"}
INCREMENTS = "equal-shares-with-increment-completion"
far_apart_gains = st.lists(
    st.sampled_from([0, 1, 3, 10**20, 10**309, 10**324, 10**700, Fraction(1, 10**330)]), max_size=4
).flatmap(lambda rest: st.sampled_from([[first, *rest] for first in (1, 10**309, 10**400)]))


def test_no_rule_is_left_out():
    covered = {Rule.of(rule).id for rule in DEFINITIONS} | BY_OTHER_TESTS
    covered |= {INCREMENTS, "core-stable"}
    assert {rule.id for rule in fairseat.catalogue().rules} <= covered


@pytest.mark.parametrize("rule", DEFINITIONS)
@some
@given(st.data())
def test_each_rule(rule, data):
    # With more, greedy-cohesive may leave open whether a lone winner has a rival.
    candidates = 5 if rule == "greedy-cohesive" else 6
    election = data.draw(elections(candidates=candidates, ballots=6, weights=FAR_APART))
    check_winners(election, rule, DEFINITIONS[rule](election))


@pytest.mark.parametrize("rule", ["lexcc", "adams", "lexminimaxav", "pav"])
@settings(max_examples=30)
@given(elections(candidates=11, ballots=8, weights=FAR_APART))
def test_the_stages_of_a_lexicographic_rule_end(rule, election):
    check_winners(election, rule, DEFINITIONS[rule](election))


@pytest.mark.parametrize("rule", ["lexcc", "adams", "lexminimaxav"])
def test_an_election_that_restarted_for_ever(rule):
    cast = (1, [1]), (1, [6, 7, 8]), (X, [5]), (1, [0, 2, 7]), (1, [0]), (X, [0, 2, 9])
    election = election_of(11, 4, *cast)
    check_winners(election, rule, DEFINITIONS[rule](election))


@some
@given(elections(candidates=5, ballots=5, weights=FAR_APART))
def test_increments_stop_at_money_that_first_fills_the_seats(election):
    """The amounts are too many to try, so the definition judges the last two."""
    outcome = fairseat.elect(election.profile, election.seats, INCREMENTS)
    assert outcome.proven
    if outcome.payments is not None:
        money = outcome.payments.budget * election.n
        assert later.equal_shares(election, None, money)[0] == outcome.committee
        poorer = later.equal_shares(election, None, money - 1)[0]
        assert money == election.seats or len(poorer) < election.seats


@pytest.mark.parametrize("rule", ["minimaxav-approx", "rsd"])
@some
@given(elections(weights=FAR_APART))
def test_rules_that_only_see_who_votes_or_draw_by_weight(rule, election):
    outcome = fairseat.elect(election.profile, election.seats, rule)
    if rule == "rsd":  # each round adds from a ballot of the weight that it states
        for step in outcome.rounds:
            assert not step.score or step.score <= later.approvals(election, step.candidate)
    else:
        equal = replace(election, weights=(1,) * len(election.weights))
        assert outcome == fairseat.elect(equal.profile, election.seats, rule)


@settings(max_examples=3 * settings.default.max_examples)
@given(elections(weights=LIGHT | FAR_APART), far_apart_gains)
def test_thiele_weights_hundreds_of_digits_apart(election, weights):
    score = by_definition.thiele_score(election, weights)
    best = by_definition.best(election, score)
    outcome = check_winners(election, Rule("thiele", weights=weights), best)
    assert outcome.score == outcome.bound == score(set(outcome.committee))


@some
@given(elections(candidates=6, weights=LIGHT | FAR_APART), far_apart_gains)
def test_sequential_thiele_weights_hundreds_of_digits_apart(election, weights):
    adding, removing = Rule("seq-thiele", weights=weights), Rule("revseq-thiele", weights=weights)
    check_winners(election, adding, by_definition.sequential_thiele(election, weights))
    check_winners(election, removing, later.reverse_thiele(election, weights))


@pytest.mark.parametrize(("rule", "slate"), [("thiele:weights=1,0,1e324", 3), ("geom0.001", 109)])
def test_gains_that_underflow_once_the_search_is_shrunk(rule, slate):
    election = election_of(slate + 2, slate + 1, (1, range(slate)), (8, [slate + 1]), (6, [slate]))
    outcome = fairseat.elect(election.profile, election.seats, rule)
    assert (outcome.committee, outcome.proven) == ((*range(slate), slate + 1), True)
    assert outcome.bound == outcome.score


def test_a_gain_beyond_the_range_of_doubles():
    election = election_of(5, 1, (1, []), (X, [3, 4]), (2, [1, 2, 3]), (X, [0, 1, 3, 4]))
    check_winners(election, "thiele:weights=1e309", [(3,)])


@some
@given(audits(weights=FAR_APART))
def test_each_axiom(case):
    """For priceability, evidence that recounts is the proof."""
    election, committee = case
    report = fairseat.audit(election.profile, committee, "all")
    assert report.decided
    assert fairseat.verify(election.profile, report)
    for axiom, provides in axioms.BY_ID.items():
        assert (report[axiom].verdict == "holds") == provides(election, set(committee)), axiom


@pytest.mark.parametrize("axiom", axioms.PRICED)
@given(audits(weights=LIGHT))
def test_priceability_without_the_solver(axiom, case):
    election, committee = case
    with patch.object(prices, "_proposed", return_value=None):
        report = fairseat.audit(election.profile, committee, axiom)
    assert (report[axiom].verdict == "holds") == axioms.PRICED[axiom](election, set(committee))
    assert fairseat.verify(election.profile, report)


@pytest.mark.parametrize(
    ("axiom", "cast", "committee", "verdict"),
    [
        ("priceability", [(10**10, [0]), (10**10 + 1, [1])], [0], "violated"),
        ("priceability", [(10**9, [0]), (1, [1])], [0, 1], "holds"),
        ("stable-priceability", [(3, [0]), (10**12, [0, 1, 2])], [2], "violated"),
    ],
)
def test_priceability_on_weights_a_billion_apart(axiom, cast, committee, verdict):
    profile = election_of(3, 1, *cast).profile
    report = fairseat.audit(profile, committee, axiom)
    assert (report[axiom].verdict, report[axiom].exact) == (verdict, True)
    assert fairseat.verify(profile, report)


@pytest.mark.parametrize(
    "weights", [["0.2", "0.8"], ["0.3", "0.7"], [Fraction(2**64 - 1, 7), "2/7"]]
)
def test_perfect_representation_cuts_fractional_weights_anywhere(weights):
    profile = Profile.from_ballots([[0, 1], [0, 1]], 3, weights)
    for committee, verdict in {(0, 1): "holds", (0, 2): "violated"}.items():
        report = fairseat.audit(profile, committee, "perfect")
        assert report["perfect"].verdict == verdict
        assert fairseat.verify(profile, report)
        assert wire.decode_report(wire.encode_report(report)) == report


@some
@given(audits(weights=LIGHT | FAR_APART), st.sampled_from([7, 11 * 13]))
def test_perfect_representation_under_fractional_weights_is_that_of_finer_voters(case, scale):
    election, committee = case
    profile = Profile(election.profile.candidates, *election.profile.packed, weight_scale=scale)
    finer = replace(election, weights=tuple(w * election.seats for w in election.weights))
    report = fairseat.audit(profile, committee, "perfect")
    assert (report["perfect"].verdict == "holds") == axioms.perfect(finer, set(committee))
    assert fairseat.verify(profile, report)
