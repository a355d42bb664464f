"""Greedy rules that elect a whole set of candidates for one group of voters at a time."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

import numpy as np

from fairseat_api import ParameterInfo, ParameterKind, Round
from fairseat_server.engine.axioms.cohesive import cohesive_group
from fairseat_server.engine.axioms.justified import check_level
from fairseat_server.engine.axioms.quota import Quota
from fairseat_server.engine.declarations import rule
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.listing import Path, follow_paths
from fairseat_server.engine.sources import JR_PAPER
from fairseat_server.engine.sparse import Indices

_LEVEL = ParameterInfo(
    "level", ParameterKind.INTEGER, "The l for which the committee provides l-JR.", required=True
)


@rule("ell-gav", "Greedy Approval Voting for l-JR", parameters=(_LEVEL,), citation=JR_PAPER)
def ell_gav(election: Election, level: int) -> Result:
    """Elects l candidates at a time for a group that shares them, deserves l seats and has fewer.
    Seats left over are a tie between all the unelected."""
    check_level(level, election.seats, "rule")
    ballots, seats = election.ballots, election.seats
    weight = Quota.of(ballots, seats).needed(level)

    def steps(elected: frozenset[int]) -> Iterator[Path]:
        rows = np.flatnonzero(ballots.winners(elected) < level)
        served = False
        if len(elected) <= seats - level:
            for shared, support in shared_sets(election, rows, weight, level):
                served = True
                yield _rounds([c for c in shared if c not in elected], support)
        if not served:
            rest = [c for c in range(ballots.candidates) if c not in elected]
            yield from (_rounds(filling, 0) for filling in combinations(rest, seats - len(elected)))

    return follow_paths(election, steps)


def shared_sets(
    election: Election, rows: Indices, weight: int, size: int, chosen: tuple[int, ...] = ()
) -> Iterator[tuple[tuple[int, ...], int]]:
    """In lexicographic order, each set of `size` candidates that rows of `weight` all approve, with
    the weight that does."""
    ballots = election.ballots
    if len(chosen) == size:
        yield chosen, ballots.weight(rows)
    elif cohesive_group(ballots, election.clock, rows, weight, size) is not None:
        frequent = np.flatnonzero(ballots.rows.spread(ballots.weights[rows], rows) >= weight)
        later = frequent[frequent > max(chosen, default=-1)].tolist()
        for candidate in later[: max(0, len(later) - (size - len(chosen)) + 1)]:
            group = np.intersect1d(rows, ballots.supporters[candidate], assume_unique=True)
            yield from shared_sets(election, group, weight, size, (*chosen, candidate))


def _rounds(candidates: list[int] | tuple[int, ...], support: int) -> Path:
    score = Fraction(support)
    return tuple(Round(candidate, score, (), {candidate: score}) for candidate in candidates)
