"""The ballots counted against one committee, in whole numbers."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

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
        self.lengths = np.diff(offsets)
        self._approved = approved
        self._ballot = np.repeat(np.arange(len(weights)), self.lengths)
        elected = np.isin(approved, committee)
        self.winners = np.bincount(self._ballot[elected], minlength=len(weights))
        """For each ballot, how many members it approves."""
        self.depth = int(self.winners.max(initial=0)) + 1
        self._seats = np.searchsorted(committee, approved[elected])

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

    def support(self, candidate: int, by: Indices) -> dict[int, int]:
        """The candidate's approving weight, for each value that its ballots have in `by`."""
        ballots = self.supporters(candidate)
        values, groups = np.unique(by[ballots], return_inverse=True)
        totals = np.zeros(len(values), self.weights.dtype)
        np.add.at(totals, groups, self.weights[ballots])
        return dict(zip(values.tolist(), totals.tolist(), strict=True))

    def supporters_with(self, winners: int, candidate: int) -> int:
        """The weight that approves the candidate and has just so many winners."""
        return self.support(candidate, by=self.winners).get(winners, 0)

    def overlap(self, candidate: int) -> NDArray[Any]:
        """The weight that approves both the candidate and a member: by seat, then by winners."""
        ballots = self.supporters(candidate)
        counts = self.winners[ballots]
        ends = self.winners.cumsum()[ballots]
        entries = np.repeat(ends - counts.cumsum(), counts) + np.arange(counts.sum())
        cells = self._seats[entries] * self.depth + np.repeat(counts, counts)
        totals = np.zeros(len(self.committee) * self.depth, self.weights.dtype)
        np.add.at(totals, cells, np.repeat(self.weights[ballots], counts))
        return totals.reshape(-1, self.depth)

    def winners_after(self, leaves: int, joins: int) -> Indices:
        winners = self.winners.copy()
        winners[self.supporters(leaves)] -= 1
        winners[self.supporters(joins)] += 1
        return winners

    @cached_property
    def _by_candidate(self) -> tuple[NDArray[np.int32], Indices]:
        order = self._approved.argsort(kind="stable")
        return self._approved[order], self._ballot[order]
