"""Minimax approval voting, approximated by rounding its linear relaxation."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from fairseat_server.engine.clock import OutOfTimeError
from fairseat_server.engine.declarations import rule
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.rules.additive import highest
from fairseat_server.engine.rules.minimax import DISTANCE, distance, least_distance
from fairseat_server.engine.search.linear import SolverError, Term, minimise


@rule(
    "minimaxav-approx",
    "Approximate Minimax Approval Voting",
    citation="Caragiannis, Kalaitzis and Markakis 2010",
    scoring=replace(DISTANCE, caveat="This rule aims at a good score, not at the best."),
)
def minimaxav_approx(election: Election) -> Result:
    """Elects the largest shares of the best fractional committee. Its distance is at most twice
    the bound, below which no committee comes."""
    ballots, seats = election.ballots, election.seats
    try:
        shares, bound = _relaxation(election)
    except (OutOfTimeError, SolverError):
        result, bound = (
            Result((ballots.most_approved(seats),), proven=False),
            least_distance(election),
        )
    else:
        result = highest(election, np.rint(shares * 10**7).astype(np.int64))
    score = distance(election, result.committees[0])
    proven = result.proven and score <= 2 * bound
    return replace(result, score=score, bound=Fraction(bound), proven=proven)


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
    return shares, max(-(-weighted // int(weights.sum())), least_distance(election))
