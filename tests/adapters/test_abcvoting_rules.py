"""Under every rule, the adapter elects what abcvoting does."""

import os
import random

import pytest
from abcvoting import abcrules
from abcvoting.preferences import Profile, Voter

from fairseat.adapters import abcvoting as ours

ELECTIONS = int(os.environ.get("FAIRSEAT_EXAMPLES", 100)) // 10
RULES = [
    *abcrules.MAIN_RULE_IDS,
    *["equal-shares-without-completion", "rule-x", "rule-x-without-phragmen-phase"],
    *["geom3", "geom1.5", "seqgeom2", "seqav", "revseqcc", "revseqslav"],
]
UNWEIGHTED = ("monroe", "greedy-monroe", "lexminimaxav")


def election(seed, weighted):
    draw = random.Random(seed)
    profile = Profile(draw.randint(3, 5))
    for _ in range(draw.randint(2, 6)):
        approved = draw.sample(profile.candidates, draw.randint(1, 3))
        profile.add_voter(Voter(approved, draw.randint(1, 3) if weighted else 1))
    return profile, draw.randint(1, min(3, len(profile.approved_candidates())))


def exact_algorithm(rule):
    exact = ("brute-force", "standard-fractions")
    return next((name for name in exact if name in abcrules.Rule(rule).algorithms), "fastest")


def as_set(committees):
    return set(map(frozenset, committees))


@pytest.mark.parametrize("rule", RULES)
def test_the_same_winners(rule):
    modes = abcrules.Rule(rule).resolute_values
    for seed in range(ELECTIONS):
        profile, seats = election(seed, weighted=seed % 2 and rule not in UNWEIGHTED)
        for options in [{}, {"resolute": False}] if modes == (True, False) else [{}]:
            options["algorithm"] = exact_algorithm(rule)
            theirs = abcrules.compute(rule, profile, seats, **options)
            assert as_set(ours.compute(rule, profile, seats, **options)) == as_set(theirs), seed


@pytest.mark.parametrize("completion", ["seqphragmen", "av", "increment", None])
def test_completions(completion):
    for seed in range(ELECTIONS):
        arguments = (*election(seed, weighted=False), "standard-fractions")
        theirs = abcrules.compute_equal_shares(*arguments, completion=completion)
        assert ours.abcrules.compute_equal_shares(*arguments, completion=completion) == theirs


def test_each_rule_has_its_shorthand():
    assert ours.abcrules.MAIN_RULE_IDS == abcrules.MAIN_RULE_IDS
    names = {name for name in dir(abcrules) if name.startswith("compute_")}
    for name in names - {"compute_rsd"}:
        family = ["slav"] if "thiele" in name else ["sav"] if "separable" in name else []
        arguments = [*family, *election(3, weighted=False)]
        arguments += ["standard"] if "separable" in name else []
        theirs = getattr(abcrules, name)(*arguments)
        assert as_set(getattr(ours.abcrules, name)(*arguments)) == as_set(theirs), name


def test_random_dictators_follow_the_global_seed():
    profile = Profile(9)
    profile.add_voters([candidate] for candidate in range(9))

    def draws():
        random.seed(1)
        return [ours.abcrules.compute_rsd(profile, 1)[0] for _ in range(8)]

    assert draws() == draws()
    assert len(as_set(draws())) > 1
