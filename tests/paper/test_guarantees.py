"""What the paper proves of each rule, and what the catalogue promises, for all tied winners."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairseat
from fairseat import Axiom, Rule
from fairseat_server.engine.calls.counterexample import constructions
from fairseat_server.engine.calls.counterexample.sampling import mutated, random_election
from tests.definitions.axioms import subsets
from tests.elections import Small, elections
from tests.paper.judging import verdict, verdicts, winners

# There are many rules, and each example audits all of its winners.
fewer = settings(max_examples=max(1, settings().max_examples * 2 // 5))


def small(draft):
    return Small(draft.candidates, draft.seats, *zip(*draft.cast, strict=True))


def contested(least=1, most=4):
    """Elections with so many seats; in many of them a group holds exactly its quota."""
    structured = st.builds(
        lambda seed, seats: small(random_election(Random(seed), seats).draft),
        st.integers(0, 2**32),
        st.integers(least, most),
    )
    plain = st.builds(replace, elections(candidates=6), seats=st.integers(least, most))
    return structured | plain.filter(lambda election: election.seats <= election.candidates)


def check(election, rule, axiom):
    assert verdicts(election.profile, election.seats, rule, axiom) == {"holds"}


def check_tie_break(election, rule):
    profile, seats = election.profile, election.seats
    committee = fairseat.elect(profile, seats, rule, tie_break="jr").committee
    assert committee in winners(profile, seats, rule)
    assert verdict(profile, seats, committee, "jr") == "holds"


def needs_no_parameter(rule):
    return not any(parameter.required for parameter in rule.parameters)


RULES = [rule for rule in fairseat.catalogue().rules if needs_no_parameter(rule)]


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule.guarantees], ids=lambda r: r.id)
@fewer
@given(contested())
def test_each_guarantee_in_the_catalogue(rule, election):
    for committee in winners(election.profile, election.seats, rule.id):
        report = fairseat.audit(election.profile, committee, rule.guarantees, seats=election.seats)
        assert {axiom: report[axiom].verdict for axiom in rule.guarantees} == dict.fromkeys(
            rule.guarantees, "holds"
        )


def test_the_catalogue_promises_what_the_paper_proves():
    promised = {(rule.id, axiom) for rule in RULES for axiom in rule.guarantees}
    with_jr = ["pav", "cc", "seqcc", "gav-refined", "gav-threshold", "monroe"]
    assert promised >= {("pav", "ejr"), *product(with_jr, ["jr"])}


@pytest.mark.parametrize("rule", ["av", "sav", "rav", "gav", "gav-threshold", "monroe", "pav"])
@settings(max_examples=10)
@given(contested(1, 1))
def test_one_seat_provides_jr(rule, election):
    check(election, rule, "jr")


@fewer
@given(contested(), st.sampled_from(["hare", "droop"]), st.sampled_from(["fewest", "most"]))
def test_threshold_gav_provides_jr_however_it_removes(election, quota, removal):
    check(election, Rule("gav-threshold", quota=quota, removal=removal), "jr")


@given(contested(2, 2))
def test_av_provides_jr_at_two_seats_if_ties_favour_it(election):
    check_tie_break(election, "av")


@fewer
@given(contested(), st.randoms(use_true_random=True))
def test_mav_provides_jr_on_full_ballots_if_ties_favour_it(election, random):
    everyone = range(election.candidates)
    full = (frozenset(random.sample(everyone, election.seats)) for _ in election.ballots)
    check_tie_break(replace(election, ballots=tuple(full)), "mav")


@given(contested(2, 5))
def test_rav_provides_jr_up_to_five_seats(election):
    check(election, "rav", "jr")


@fewer
@given(st.integers(0, 5), st.randoms(use_true_random=True))
def test_rav_provides_jr_at_five_seats_close_to_its_failure_at_six(gone, random):
    draft = replace(constructions.against_rav_at_six_seats().without_candidate(gone), seats=5)
    check(small(mutated(random, draft)), "rav", "jr")


SHARES = st.lists(st.sampled_from([0, Fraction(1, 3), Fraction(9, 10), 1]), max_size=4)


@given(contested(), SHARES)
def test_thiele_weights_up_to_the_harmonic_provide_jr(election, shares):
    weights = [Fraction(share, j) for j, share in enumerate([1, *shares], 1)]
    check(election, Rule("thiele", weights=weights), "jr")


@fewer
@given(contested(), SHARES)
def test_sequential_weights_up_to_one_over_n_provide_jr(election, shares):
    weights = [1, *(Fraction(share, election.n) for share in shares)]
    check(election, Rule("seq-thiele", weights=weights), "jr")


@pytest.mark.parametrize("level", [1, 2, 3])
@fewer
@given(st.data())
def test_ell_gav_provides_its_level(level, data):
    election = data.draw(contested(level, level + 2))
    check(election, Rule("ell-gav", level=level), Axiom("ejr", level=level))


def deviations(election, committee):
    """(voters, seats that they can buy) for each coalition with a profitable deviation."""
    for voters in subsets(election.voters):
        budget = len(voters) * election.seats // election.n
        if any(
            all(len(ballot.intersection(bought)) > len(ballot & committee) for ballot in voters)
            for bought in combinations(range(election.candidates), budget)
        ):
            yield voters, budget


@given(elections(candidates=5, ballots=4, weights=st.integers(0, 2)), st.data())
def test_the_core_theorem(election, data):
    profile, seats, n = election.profile, election.seats, election.n
    committee = data.draw(st.sampled_from(election.committees))
    found = list(deviations(election, frozenset(committee)))

    def fails(axiom):
        return verdict(profile, seats, committee, axiom) == "violated"

    if seats < 2 * n:
        assert fails("jr") == any(len(voters) <= -(-n // seats) for voters, _ in found)
    cohesive = any(len(frozenset.intersection(*voters)) >= budget for voters, budget in found)
    assert fails("ejr") == cohesive or (seats > n and not cohesive)


def test_the_core_theorem_needs_fewer_than_two_seats_a_voter():
    election = Small(3, 2, (frozenset({0, 1}),), (1,))
    assert verdict(election.profile, 2, (0, 2), "jr") == "holds"
    assert list(deviations(election, frozenset({0, 2}))) == [(election.ballots, 2)]


def test_its_second_half_needs_a_voter_for_each_seat():
    """Coalitions here can buy 1 seat or 3, so none matches the claim to 2."""
    election = Small(4, 3, (frozenset({0, 1}),), (2,))
    assert verdict(election.profile, 3, (0, 2, 3), "ejr") == "violated"
    assert list(deviations(election, frozenset({0, 2, 3}))) == [(election.ballots * 2, 3)]
