"""The paper's reduction from Balanced Biclique makes hard audits whose answer is known."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

import fairseat
from fairseat import Profile


def has_biclique(left, neighbours, size):
    """`neighbours` holds a set of left vertices for each right vertex."""
    return any(
        sum(adjacent.issuperset(chosen) for adjacent in neighbours) >= size
        for chosen in combinations(range(left), size)
    )


def reduction(left, neighbours, size):
    """A profile, and a committee that fails EJR just if the graph has the biclique."""
    right = len(neighbours)
    committee = range(left, left + 2 * (size - 1))
    first, second = committee[: size - 1], committee[size - 1 :]
    loners = range(committee.stop, committee.stop + right * size + size - 3 * right)
    ballots = [[*adjacent, *first] for adjacent in neighbours]
    ballots += [[*range(left), *second], *([loner] for loner in loners)]
    weights = [1] * right + [size * (right - 1)] + [1] * len(loners)
    return Profile.from_ballots(ballots, loners.stop, weights), committee


@pytest.mark.parametrize(("side", "size", "density"), [(6, 3, 0.55), (10, 4, 0.55), (14, 5, 0.6)])
def test_an_audit_finds_the_biclique_just_if_there_is_one(side, size, density):
    random, answers = Random(side), Counter()
    for _ in range(40):
        left, right = random.randint(side - 2, side), random.randint(side - 2, side + 2)
        neighbours = [{u for u in range(left) if random.random() < density} for _ in range(right)]
        profile, committee = reduction(left, neighbours, size)
        assert profile.total_weight == right * len(committee)

        report = fairseat.audit(profile, committee, "ejr")
        expected = has_biclique(left, neighbours, size)
        assert report["ejr"].verdict == ("violated" if expected else "holds")
        assert fairseat.verify(profile, report)
        if witness := report["ejr"].witness:
            # The group is the biclique's right side with N1, not all of N0 as the paper has it.
            *vertices, bloc = witness.ballots
            assert bloc == right
            assert min(len(vertices), len(witness.candidates)) >= size
            assert all(neighbours[v].issuperset(witness.candidates) for v in vertices)
        answers[expected] += 1
    assert min(answers[True], answers[False]) >= 5
