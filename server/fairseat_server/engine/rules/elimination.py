"""Rules that start with all candidates and remove the weakest."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from fairseat_api import Round
from fairseat_server.engine.ballots.sparse import Amounts, Indices, Mask, amounts
from fairseat_server.engine.declarations import Scoring, declare_measure, rule
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.rules.additive import highest
from fairseat_server.engine.rules.sequential_thiele import moved
from fairseat_server.engine.rules.weights import (
    DIMINISHING,
    WEIGHTS,
    Gains,
    Weights,
    given,
    harmonic,
)
from fairseat_server.engine.sequential.count import Count
from fairseat_server.engine.sequential.rounds import count_rounds
from fairseat_server.engine.sources import BOOK

_SPLIT = declare_measure(
    "split approvals", "Each voter's one vote is split evenly among their candidates who remain."
)


@rule(
    "revseqpav",
    "Reverse Sequential PAV",
    ranks=True,
    citation="Thiele 1895",
    scoring=Scoring(),
    description=f"{DIMINISHING} All candidates start in the committee, and in each round the one "
    "whose removal costs the fewest points is eliminated.",
)
def revseqpav(election: Election) -> Result:
    """Removes the candidate whose loss costs the least PAV score, until the rest fit the seats.
    Any named weights can follow revseq, as in revseqslav."""
    return reverse_thiele(election, harmonic)


@rule(
    "revseq-thiele",
    "Reverse Sequential Thiele",
    parameters=(WEIGHTS,),
    ranks=True,
    citation=BOOK,
    scoring=Scoring(),
)
def revseq_thiele(election: Election, weights: tuple[Fraction, ...]) -> Result:
    """Removes the candidate whose loss costs least under any weights, until the rest fit."""
    return reverse_thiele(election, given(weights))


def reverse_thiele(election: Election, weights: Weights) -> Result:
    ballots = election.ballots
    gains, winners = Gains.of(election, weights, ballots.candidates), ballots.rows.lengths
    losses = ballots.rows.spread(gains.last[winners] * ballots.weights)
    return count_rounds(_ReverseCount(election, (), gains, winners, losses))


@dataclass(frozen=True, eq=False)
class _ReverseCount(Count):
    gains: Gains
    winners: Indices
    losses: Amounts

    measure = declare_measure(
        "loss",
        "The loss is the number of points that removing a candidate costs. The candidate with the "
        "lowest is eliminated.",
    )
    lowest_wins = removes = True
    recorded = 500

    def merits(self) -> Amounts:
        return -self.losses

    def score(self, candidate: int) -> Fraction:
        return Fraction(int(self.losses[candidate]), self.gains.denominator)

    def after(self, candidate: int) -> "_ReverseCount":
        winners, change = moved(self.election.ballots, self.gains.last, self.winners, candidate, -1)
        chosen = (*self.chosen, candidate)
        return _ReverseCount(self.election, chosen, self.gains, winners, self.losses + change)

    def entangling(self) -> Mask | None:
        rising = any(a < b for a, b in pairwise(self.gains.numerators))
        return None if rising else self.winners > 1

    def conclude(self, result: Result) -> Result:
        return replace(result, score=self.gains.score(self.election.ballots, self.winners))


@rule("eph", "E Pluribus Hugo", citation="Quinn and Schneier 2016")
def eph(election: Election) -> Result:
    """Splits each ballot over the candidates left on it. Of the two with the lowest totals, and any
    tied with them, removes all with the fewest approvals, until the rest fit the seats."""
    ballots, rounds = election.ballots, list[Round]()
    standing = np.ones(ballots.candidates, np.int64)
    for weakest, scores in _weakest(election) if ballots.candidates > election.seats else ():
        standing[weakest] = 0
        last = ballots.candidates - len(rounds) - len(weakest) <= election.seats
        if last:  # only some of the weakest may have to go, which is a tie
            result = highest(election, 2 * standing + np.isin(np.arange(len(standing)), weakest))
            weakest = [c for c in weakest if c not in result.committees[0]]
        spared = tuple(c for c in scores if not standing[c] and c not in weakest)
        rounds += (Round(c, scores[c], spared, scores, _SPLIT, True) for c in weakest)
        if last:
            return replace(result, score=None, bound=None, rounds=tuple(rounds))
    return Result((tuple(range(ballots.candidates)),), tied=False, complete=True)


def _weakest(election: Election) -> Iterator[tuple[list[int], dict[int, Fraction]]]:
    """Round by round, those to be removed, and the totals of those at risk."""
    ballots = election.ballots
    lengths: Indices = ballots.rows.lengths
    standing = np.ones(ballots.candidates, bool)
    one = math.lcm(*range(1, ballots.rows.longest + 1))
    part = amounts(
        [0, *(one // n for n in range(1, ballots.rows.longest + 1))], one * ballots.total
    )
    totals = ballots.rows.spread(part[lengths] * ballots.weights)
    while True:
        election.clock.check_cancelled()
        at_risk = np.flatnonzero(standing & (totals <= np.partition(totals[standing], 1)[1]))
        weakest = at_risk[ballots.approvals[at_risk] == ballots.approvals[at_risk].min()].tolist()
        shown = sorted({*at_risk[:20].tolist(), *weakest}, key=lambda c: (totals[c], c))
        yield weakest, {c: Fraction(int(totals[c]), one) for c in shown}
        for candidate in weakest:
            lengths, change = moved(ballots, part, lengths, candidate, -1)
            totals, standing[candidate] = totals + change, False
