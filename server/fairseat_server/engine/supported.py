"""The search for committees in which every winner can have a given support."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import numpy as np

from fairseat_api import Committee
from fairseat_server.engine.capacity import CapacitySearch
from fairseat_server.engine.cuts import Cut, CutSearch
from fairseat_server.engine.election import Election
from fairseat_server.engine.kernels.flow import Network
from fairseat_server.engine.ordering import IN, OUT, Fixed
from fairseat_server.engine.sparse import Mask, sums_by


class _TooManyCutsError(Exception):
    """Counting whole winners is not what makes this election hard."""


class Supported:
    """Prices on the voters miss that they can support only a whole number of winners, which is
    often all that matters. So cuts that say so get a few tries first."""

    def __init__(self, election: Election, support: Fraction, start: Committee) -> None:
        self._election, self._support, self._start = election, support, start
        self._enough = np.asarray(election.ballots.approvals >= math.ceil(support), bool)
        self._cuts_left = 40

    def complete(self, fixed: Fixed, limit: int) -> list[Committee]:
        possible, seats = self._enough & (fixed != OUT), self._election.seats
        if (fixed[~possible] == IN).any() or self._most_winners(possible) < seats:
            return []
        fixed = np.where(possible, fixed, np.int8(OUT))
        with suppress(_TooManyCutsError):
            if self._cuts_left:
                return self._by_cuts.reaching(0, fixed, limit)
        return self._by_prices.reaching(seats * self._support.numerator, fixed, limit)

    @cached_property
    def _by_cuts(self) -> CutSearch:
        return CutSearch(self._election, self._crowded, self._start)

    @cached_property
    def _by_prices(self) -> CapacitySearch:
        return CapacitySearch(self._election, self._support, 0, self._start)

    def _crowded(self, committee: Committee) -> list[Cut]:
        """If some voters have more winners to support than they can, the rest need other voters."""
        election, ballots = self._election, self._election.ballots
        network = Network(ballots, committee, self._support.denominator, election.clock.check)
        if network.fill(self._support.numerator) == election.seats * self._support.numerator:
            return []
        self._cuts_left -= 1
        if not self._cuts_left:
            raise _TooManyCutsError
        others = np.flatnonzero(ballots.winners(network.fed_and_starved()[1]) == 0)
        supported = (ballots.total - ballots.weight(others)) // self._support
        return [Cut.at_least(election.seats - supported, ballots.approved_by(others).nonzero()[0])]

    def _most_winners(self, possible: Mask) -> int:
        """The winners that each set of voters whom no candidate links to the others can support."""
        ballots = self._election.ballots
        rows = ballots.rows.keep(possible)
        part, voting = rows.components(), rows.lengths.nonzero()[0]
        weights = sums_by(
            part[rows.indices[rows.offsets[voting]]], ballots.weights[voting], rows.width
        )
        sizes = np.bincount(part[possible], minlength=rows.width)
        return sum(min(int(sizes[i]), int(weights[i]) // self._support) for i in sizes.nonzero()[0])
