"""The ballots counted against one committee, in whole numbers."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fairseat.report.tables import told_apart
from fairseat_api import Committee, Profile

Indices = NDArray[np.intp]


class Tally:
    def __init__(self, profile: Profile, committee: Committee) -> None:
        self.profile, self.committee = profile, committee
        self.names = told_apart(profile.candidates)
        self.approvals = profile.approvals()
        offsets, approved, weights = profile.packed
        self.weights = weights.astype(np.uint64 if profile.total_weight < 2**64 else object)
        self._approved = approved
        self._ballot = np.repeat(np.arange(len(weights)), np.diff(offsets))
        elected = np.isin(approved, committee)
        self.winners = np.bincount(self._ballot[elected], minlength=len(weights))
        """For each ballot, how many members it approves."""
        self.depth = int(self.winners.max(initial=0)) + 1

    def most_approved(self, candidates: Iterable[int]) -> list[int]:
        return sorted(candidates, key=lambda c: (-self.approvals[c], c))

    @property
    def members(self) -> list[int]:
        return self.most_approved(self.committee)

    @property
    def losers(self) -> list[int]:
        return self.most_approved(set(range(len(self.names))).difference(self.committee))

    def supporters(self, candidate: int) -> Indices:
        candidates, ballots = self._by_candidate
        start, end = np.searchsorted(candidates, np.array([candidate, candidate + 1], np.int32))
        return ballots[start:end]

    def supporters_with(self, winners: int, candidate: int) -> int:
        """The weight that approves the candidate and has just so many winners."""
        ballots = self.supporters(candidate)
        return int(self.weights[ballots[self.winners[ballots] == winners]].sum())

    @cached_property
    def _by_candidate(self) -> tuple[NDArray[np.int32], Indices]:
        order = self._approved.argsort(kind="stable")
        return self._approved[order], self._ballot[order]
