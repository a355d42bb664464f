"""Each family of elections fails as it claims to, over a range of its parameters."""

from fractions import Fraction
from itertools import combinations

import pytest

import fairseat
from fairseat import Axiom, Rule
from fairseat_server.engine.calls.counterexample import constructions as known
from tests.paper.judging import verdict, verdicts


def judged(draft, rule, axiom):
    return verdicts(draft.profile(), draft.seats, rule, axiom)


def harmonic_but(j, weight, scale=1):
    weights = [*(Fraction(1, i) for i in range(1, j)), weight]
    return Rule("thiele", weights=[scale * entry for entry in weights])


@pytest.mark.parametrize(
    ("family", "rule", "axiom", "seats"),
    [
        (known.against_av, "av", "jr", [3, 4, 5, 50]),
        (known.against_sav, "sav", "jr", [2, 3, 4, 50]),
        (known.against_mav, "mav", "jr", [2, 3, 4, 6]),
        (known.against_mav_with_full_ballots, "mav", "ejr", [3, 4]),
        (known.against_gav, "gav", "ejr", [3, 4, 5, 50]),
        (known.against_gav, "gav-refined", "ejr", [3, 4, 5, 50]),
        (known.against_monroe, "monroe", "ejr", [4, 5, 6, 12]),
        (known.against_rav().padded, "rav", "jr", [10, 11, 12, 30]),
        (known.against_rav_at_six_seats().padded, "rav", "jr", [6, 7, 8, 9]),
    ],
)
def test_every_winner_fails(family, rule, axiom, seats):
    for k in seats:
        assert family(k).seats == k
        assert judged(family(k), rule, axiom) == {"violated"}, k


@pytest.mark.parametrize("level", [1, 2, 3])
def test_av_fails_each_level_on_a_tie_first(level):
    axiom = Axiom("ejr", level=level)
    assert judged(known.against_av(2 * level, level), "av", axiom) == {"holds", "violated"}
    assert judged(known.against_av(2 * level + 1, level), "av", axiom) == {"violated"}


def test_threshold_gav_fails_ejr_only_on_a_tie():
    draft = known.against_threshold_gav()
    assert judged(draft, "gav-threshold:removal=most", "ejr") == {"holds", "violated"}


@pytest.mark.parametrize("removal", ["fewest", "most"])
def test_threshold_gav_can_fail_ejr_whatever_the_ties(removal):
    rule, trios = f"gav-threshold:removal={removal}", known.against_threshold_gav_without_rounding()
    assert judged(known.against_threshold_gav_by_rounding(), rule, "ejr") == {"violated"}
    for seed in range(20):
        committee = fairseat.elect(trios.profile(), 9, rule, tie_seed=seed).committee
        assert verdict(trios.profile(), 9, committee, "ejr") == "violated"


def test_pav_provides_ejr_outside_the_core():
    assert judged(known.against_the_core(), "pav", "ejr") == {"holds"}
    assert judged(known.against_the_core(), "pav", "core") == {"violated"}


def test_no_committee_provides_semi_strong_jr():
    profile = known.against_semi_strong_jr().profile()
    found = {verdict(profile, 3, w, "semi-strong-jr") for w in combinations(range(4), 3)}
    assert found == {"violated"}


@pytest.mark.parametrize("j", [2, 3, 5])
@pytest.mark.parametrize("ratio", ["21/20", "3/2", "2", "12"])
def test_a_thiele_weight_above_the_harmonic_fails_jr(j, ratio):
    weight = Fraction(ratio) / j
    for extra in range(j + 1):
        draft = known.against_heavy_weight(j, known.heavy_seats(j, weight) + extra)
        assert judged(draft, harmonic_but(j, weight, scale=1 + extra), "jr") == {"violated"}


@pytest.mark.parametrize("j", [2, 3, 5])
@pytest.mark.parametrize("ratio", ["0", "1/2", "2/3", "19/20"])
def test_a_thiele_weight_below_the_harmonic_fails_its_level(j, ratio):
    weight = Fraction(ratio) / j
    rule, axiom = harmonic_but(j, weight, scale=7), Axiom("ejr", level=j)
    least = known.light_seats(j, weight)
    for seats in (least, least + 1, least + 10):
        assert judged(known.against_light_weight(j, seats), rule, axiom) == {"violated"}
    if least > j + 1:
        assert "holds" in judged(known.against_light_weight(j, least - 1), rule, axiom)


@pytest.mark.parametrize(
    ("family", "s"),
    [
        *((known.against_sequential_weights, s) for s in (8, 9, 11)),
        *((known.against_sequential_weights_lean, s) for s in (2, 3, 4, 9)),
    ],
)
def test_any_second_sequential_weight_fails_jr(family, s):
    draft = family(s)
    for weights, extra in [([1, Fraction(1, s)], 0), ([2 * s, 3, 3], 2), ([1, 2], 1)]:
        rule, seats = Rule("seq-thiele", weights=weights), draft.seats + extra
        profile = draft.padded(seats).profile()
        committee = fairseat.elect(profile, seats, rule, tie_break="any", tie_seed=s).committee
        assert verdict(profile, seats, committee, "jr") == "violated"


@pytest.mark.parametrize("rule", ["rav", "w-rav:weights=1,1/8"])
def test_the_large_construction_fails_jr_as_the_paper_says(rule):
    draft = known.against_sequential_weights(8)
    profile = draft.profile()
    assert (profile.total_weight, draft.seats, len(profile.candidates)) == (349_866, 342, 344)
    outcome = fairseat.elect(profile, 342, rule)
    assert (outcome.committee, outcome.proven, outcome.tied) == (tuple(range(342)), True, False)
    assert [step.score for step in outcome.rounds[:19]] == [2 * 8**3 + 8**2] * 19
    report = fairseat.audit(profile, outcome.committee, "jr")
    witness = report["jr"].witness
    assert (witness.weight, witness.candidates, witness.has) == (1023, (342,), 0)
    assert fairseat.verify(profile, report)
