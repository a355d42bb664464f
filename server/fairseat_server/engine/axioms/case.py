"""What an axiom is given, and what it gives back."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fairseat_api import Committee, Verdict, Witness
from fairseat_server.engine.ballots import Ballots
from fairseat_server.engine.clock import Clock
from fairseat_server.engine.sparse import Amounts, Indices, Mask


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    method: str
    witness: Witness | None = None


def holds(method: str) -> Judgement:
    return Judgement(Verdict.HOLDS, method)


@dataclass(frozen=True, eq=False)
class Case:
    """A committee before the voters."""

    ballots: Ballots
    committee: Committee
    seats: int
    clock: Clock

    @cached_property
    def winners(self) -> Indices:
        """How many winners each ballot approves."""
        return self.ballots.winners(self.committee)

    @cached_property
    def unelected(self) -> Mask:
        mask = np.ones(self.ballots.candidates, bool)
        mask[list(self.committee)] = False
        return mask

    def needed(self, level: int) -> int:
        """The least weight that deserves `level` seats."""
        return -(-level * self.ballots.total // self.seats)

    def short_of(self, level: int, candidate: int | None = None) -> Indices:
        """The ballots with fewer than `level` winners, of all or of a candidate's supporters."""
        if candidate is None:
            return np.flatnonzero(self.winners < level)
        supporters = self.ballots.supporters[candidate]
        return supporters[self.winners[supporters] < level]

    def support_by_level(self) -> Iterator[tuple[int, Amounts]]:
        """For each level, the weight that approves each candidate and has fewer winners than that.

        It stops once no candidate's supporters could deserve the level.
        """
        ballots = self.ballots
        support, most = np.zeros_like(ballots.approvals), int(ballots.approvals.max())
        for level in range(1, self.seats + 1):
            if self.needed(level) > most:
                return
            self.clock.check_cancelled()
            rows = np.flatnonzero(self.winners == level - 1)
            support = support + ballots.rows.spread(ballots.weights[rows], rows)
            yield level, support

    def approved_by(self, rows: Indices) -> Indices:
        """How many of `rows` approve each candidate."""
        return self.ballots.rows.spread(np.ones(len(rows), np.int64), rows)

    def best_served(self, rows: Indices) -> int:
        return int(self.winners[rows].max())

    def between_them(self, rows: Indices) -> int:
        return int(np.count_nonzero(self.approved_by(rows)[~self.unelected]))

    def violated(self, method: str, rows: Indices, deserves: int, has: int) -> Judgement:
        """A violation by a group, with all the candidates that it shares."""
        shared = tuple(np.flatnonzero(self.approved_by(rows) == len(rows)).tolist())
        group, weight = self.ballots.in_profile(rows), self.ballots.weight(rows)
        return Judgement(Verdict.VIOLATED, method, Witness(group, weight, shared, deserves, has))
