"""Spreads the voters over the winners whom they approve as evenly as can be.

The winners fall into levels of equal support, and each voter backs only her least supported
winners. The inverse of a level's support is the load on its voters.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.ballots.sparse import Indices
from fairseat_server.engine.kernels.flow import Network


@dataclass(frozen=True, eq=False)
class Balance:
    ballots: Ballots
    supports: list[Fraction]
    """Each level's support for one winner, in increasing order."""
    sizes: list[int]
    """Each level's number of winners."""
    level: Indices
    """Each ballot's level; one past the last if it approves no winner."""

    @staticmethod
    def of(ballots: Ballots, winners: Sequence[int], poll: Callable[[], None]) -> "Balance":
        """Ask for the mean support for all; those who cannot have it are split off below."""
        supports, sizes = list[Fraction](), list[int]()
        level, spent = np.zeros(len(ballots.rows), int), np.zeros(len(ballots.rows), bool)
        waiting = [list(winners)] if winners else []
        while waiting:
            members = waiting.pop()
            network = Network(ballots, members, len(members), poll, spent)
            weight = network.supply // len(members)
            if len(members) > 1 and network.fill(weight) < network.supply:
                waiting += network.fed_and_starved()
                continue
            rows = network.givers()
            level[rows], spent[rows] = len(supports), True
            supports.append(Fraction(weight, len(members)))
            sizes.append(len(members))
        level[~spent] = len(supports)
        return Balance(ballots, supports, sizes, level)

    def by_level(self) -> NDArray[np.float64]:
        """The weight behind each candidate, with a row for each level, and a last for no level."""
        rows, height = self.ballots.rows, len(self.supports) + 1
        cells = self.level[rows.entry_rows] * rows.width + rows.indices
        weights = self.ballots.float_weights[rows.entry_rows]
        return np.bincount(cells, weights, height * rows.width).reshape(height, -1).astype(float)

    def loads(self) -> tuple[Fraction, ...]:
        loads = [1 / support if support else support for support in self.supports]
        return self.ballots.for_profile([*loads, Fraction(0)], self.level)


def least_support(ballots: Ballots, members: Sequence[int], poll: Callable[[], None]) -> Fraction:
    """The support of the lowest level alone."""
    while True:
        network = Network(ballots, members, len(members), poll)
        weight = network.supply // len(members)
        if network.fill(weight) == network.supply:
            return Fraction(weight, len(members))
        members = network.fed_and_starved()[1]
