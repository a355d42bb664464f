"""Monroe's rule: every winner stands for an equal share of the voters."""

from collections.abc import Iterator
from dataclasses import replace

from fairseat_api import Committee, Share
from fairseat_server.engine.declarations import rule
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.kernels.capacity import CapacityTree
from fairseat_server.engine.kernels.flow import Network
from fairseat_server.engine.optimising import optimise
from fairseat_server.engine.rules.thiele import greedy
from fairseat_server.engine.rules.weights import Gains, coverage
from fairseat_server.engine.search import Search


@rule(
    "monroe",
    "Monroe",
    aliases=("monav",),
    guarantees=("jr",),
    counts_heads=True,
    citation="Monroe 1995",
)
def monroe(election: Election) -> Result:
    """Gives each winner floor(n/k) or ceil(n/k) voters, and maximises those who approve theirs."""
    result = optimise(MonroeSearch(election))
    return replace(result, assignment=assignment(election, result.committees[0]))


class MonroeSearch(Search):
    def __init__(self, election: Election) -> None:
        ballots, seats = election.ballots, election.seats
        start = greedy(election, Gains.of(election, coverage))
        super().__init__(election, start, ballots.weight(ballots.rows.lengths.nonzero()[0]))
        share, extras = divmod(ballots.total, seats)
        self.tree = CapacityTree(
            ballots.rows, ballots.weights, share, extras, seats, ballots.clones.earlier, self.best
        )

    def value(self, committee: Committee) -> int:
        return _match(self.election, committee)[0]


def _match(election: Election, committee: Committee) -> tuple[int, Network]:
    """Give as many voters as possible a winner whom they approve."""
    ballots = election.ballots
    share, extras = divmod(ballots.total, election.seats)
    network = Network(ballots, committee, 1, election.clock.check_cancelled)
    # More flow never takes voters from a winner, so only the second step gives any an extra one.
    return network.fill(share) + network.fill(1, most=extras), network


def assignment(election: Election, committee: Committee) -> tuple[Share, ...]:
    """A best assignment of all voters to the committee."""
    return tuple(sorted(map(Share._make, election.ballots.unmerged(_parts(election, committee)))))


def _parts(election: Election, committee: Committee) -> Iterator[tuple[int, int, int]]:
    share, extras = divmod(election.ballots.total, election.seats)
    unplaced, room = election.ballots.weights.tolist(), dict.fromkeys(committee, share)
    for ballot, member, weight in _match(election, committee)[1].flows():
        unplaced[ballot] -= weight
        room[member] -= weight
        yield ballot, member, weight
    extras -= sum(left < 0 for left in room.values())
    ballot = 0
    for member, left in room.items():
        if left >= 0 and extras:
            left, extras = left + 1, extras - 1
        while left > 0:
            while not unplaced[ballot]:
                ballot += 1
            weight = min(left, unplaced[ballot])
            left, unplaced[ballot] = left - weight, unplaced[ballot] - weight
            yield ballot, member, weight
