"""Minimax approval voting: the committee whose furthest ballot is nearest."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from fairseat_api import Committee
from fairseat_server.engine.clock import OutOfTimeError
from fairseat_server.engine.declarations import rule
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.optimising import Fixed, Problem, optimise
from fairseat_server.engine.rules.additive import highest
from fairseat_server.engine.solver import SolverError, Term, minimise
from fairseat_server.engine.sparse import Indices
from fairseat_server.engine.utility import Utility, UtilitySearch


@rule(
    "minimaxav",
    "Minimax Approval Voting",
    aliases=("mav",),
    citation="Brams, Kilgour and Sanver 2007",
)
def minimaxav(election: Election) -> Result:
    """Minimises the largest Hamming distance to a ballot. Weights play no part."""
    return optimise(MinimaxSearch(election))


@rule(
    "minimaxav-approx",
    "Approximate Minimax Approval Voting",
    citation="Caragiannis, Kalaitzis and Markakis 2010",
)
def minimaxav_approx(election: Election) -> Result:
    """Elects the largest shares of the best fractional committee. Its distance is at most twice
    the bound, below which no committee comes."""
    ballots, seats = election.ballots, election.seats
    try:
        shares, bound = _relaxation(election)
    except (OutOfTimeError, SolverError):
        result, bound = Result((ballots.most_approved(seats),), proven=False), _nearest(election)
    else:
        result = highest(election, np.rint(shares * 10**7).astype(np.int64))
    score = int(distances(election, result.committees[0]).max())
    proven = result.proven and score <= 2 * bound
    return replace(result, score=Fraction(score), bound=Fraction(bound), proven=proven)


def _relaxation(election: Election) -> tuple[NDArray[np.float64], int]:
    """The best fractional committee, and an exact bound from the dual.

    Few ballots matter, so the program starts small and takes in those that it leaves too far.
    """
    ballots, seats, width = election.ballots, election.seats, election.ballots.candidates
    furthest = ballots.rows.lengths + seats
    active = np.argsort(-furthest, kind="stable")[:200]
    while True:
        rows = ballots.rows.take(active)
        terms: list[Term] = [
            (rows.entry_rows, rows.indices, 2.0),
            (np.arange(len(rows)), width, 1.0),
            (len(rows), np.arange(width), 1.0),
        ]
        costs, upper = np.append(np.zeros(width), 1), np.append(np.ones(width), np.inf)
        least, most = (
            np.append(furthest[active], seats),
            np.append(np.full(len(rows), np.inf), seats),
        )
        solution = minimise(costs, upper, terms, least, most, election.clock)
        shares = solution.values[:width]
        excess = furthest - 2 * ballots.supporters.spread(shares) - solution.cost
        excess[active] = 0
        if excess.max() < 1e-7:
            break
        active = np.append(active, np.argsort(-excess)[: min(200, np.count_nonzero(excess > 0))])
    # No committee's largest distance is below its mean distance under any weights.
    weights = (solution.duals[:-1].clip(0) * 2**30).astype(np.int64) + 1
    weighted = int(weights @ furthest[active]) - 2 * int(
        np.sort(rows.spread(weights))[-seats:].sum()
    )
    return shares, max(-(-weighted // int(weights.sum())), _nearest(election))


def _nearest(election: Election) -> int:
    """The distance that the ballots' lengths alone force."""
    return int(np.abs(election.ballots.rows.lengths - election.seats).max())


def distances(election: Election, committee: Committee) -> Indices:
    """The Hamming distance from the committee to each ballot."""
    ballots = election.ballots
    return ballots.rows.lengths + election.seats - 2 * ballots.winners(committee)


class MinimaxSearch(Problem):
    """Asks for a committee within ever smaller distances, until there is none."""

    def __init__(self, election: Election) -> None:
        self.election = election
        ballots = election.ballots
        self.best = ballots.clones.in_order(ballots.most_approved(election.seats))
        self._least = _nearest(election)

    def solve(self) -> None:
        anything = np.zeros(self.election.ballots.candidates, np.int8)
        while (radius := int(self.score(self.best))) > self._least:
            self.report()
            self.election.clock.check()
            nearer = self._within(radius - 1).complete(anything, 1)
            if nearer:
                self.best = nearer[0]
            else:
                self._least = radius
        self._winning = self._within(radius)

    def winners(self, fixed: Fixed, limit: int) -> list[Committee]:
        return self._winning.complete(fixed, limit)

    def score(self, committee: Committee) -> Fraction:
        return Fraction(int(distances(self.election, committee).max()))

    def bound(self) -> Fraction:
        return Fraction(self._least)

    def _within(self, radius: int) -> "Cover":
        lengths = self.election.ballots.rows.lengths
        return Cover(self.election, (lengths + self.election.seats - radius + 1) // 2, self.best)


class Cover:
    """The search for committees that give each ballot at least the winners that it needs."""

    def __init__(self, election: Election, needs: Indices, start: Committee) -> None:
        needy = np.flatnonzero(needs > 0)
        most = int(needs.max(initial=0))
        rows = election.ballots.rows.take(needy)
        utility = Utility(rows, np.ones(len(needy), np.int64), most - needs[needy], [1] * most)
        self._search = UtilitySearch(election, utility, start)
        self._target = int(needs[needy].sum())

    def complete(self, fixed: Fixed, limit: int) -> list[Committee]:
        return self._search.reaching(self._target, fixed, limit)
