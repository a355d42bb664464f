"""Runs any sequential rule: the rounds, their record, the exact fallback, and the ties."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from fairseat_api import Committee, Progress, Round
from fairseat_server.engine.clock import OutOfTimeError
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.sparse import Mask


@dataclass(frozen=True, eq=False)
class Count(ABC):
    """A sequential rule between two rounds. A rule says how it scores and what it updates."""

    election: Election
    elected: tuple[int, ...]

    recorded_scores: ClassVar[int] = 5000
    """How many exact scores the record of rounds can afford in all."""

    @abstractmethod
    def merits(self) -> NDArray[Any]:
        """For each candidate, a number that is higher the better its score."""

    @abstractmethod
    def score(self, candidate: int) -> Fraction:
        """The candidate's exact score in this round."""

    @abstractmethod
    def after(self, candidate: int) -> "Count":
        """The count once the candidate is elected."""

    def state(self) -> Hashable:
        """What later rounds depend on, besides the set of those elected."""
        return None

    def entangling(self) -> Mask | None:
        """The ballots through which electing one candidate can change the score of another.

        None unless scores only ever get worse, and candidates who share none of these ballots can
        be elected in either order to the same effect.
        """
        return None

    @property
    def open_seats(self) -> int:
        return self.election.seats - len(self.elected)

    @cached_property
    def standing(self) -> NDArray[np.intp]:
        """The candidates who can still be elected."""
        waiting = np.ones(self.election.ballots.candidates, bool)
        waiting[list(self.elected)] = False
        return waiting.nonzero()[0]

    @cached_property
    def standing_merits(self) -> NDArray[Any]:
        return self.merits()[self.standing]

    def leaders(self) -> list[int]:
        """All candidates with the best score."""
        merits = self.standing_merits
        return list(self.standing[merits == merits.max()].tolist())

    def record(self, leaders: list[int]) -> Round:
        shown = max(2, self.recorded_scores // self.election.seats)
        order = np.argsort(-self.standing_merits, kind="stable")[:shown]
        scores = {candidate: self.score(candidate) for candidate in self.standing[order].tolist()}
        return Round(leaders[0], scores[leaders[0]], tuple(leaders[1:]), scores)


_Branch = tuple[Count, frozenset[int]]
"""A count, and the tied candidates that are passed over for good on the way from it."""


def count_rounds(count: Count) -> Result:
    """Elect the earliest leader of each round, then follow the other ways of breaking its ties."""
    election, rounds = count.election, []
    ties = _Ties(election)
    while count.open_seats:
        election.clock.check_cancelled()
        leaders = count.leaders()
        rounds.append(count.record(leaders))
        if len(leaders) > 1 and election.looks_for_ties:
            ties.note(count, leaders)
        count = count.after(leaders[0])
        stage = f"round {len(rounds)} of {election.seats}"
        election.clock.report(Progress(stage, tuple(sorted(count.elected))))
    first = tuple(sorted(count.elected))
    if not any(step.tied for step in rounds):
        return Result((first,), tied=False, complete=True, rounds=tuple(rounds))
    if not election.looks_for_ties:
        return Result((first,), rounds=tuple(rounds))
    committees, exhausted = ties.committees(first)
    return Result(
        (first, *sorted(committees[1 : election.max_committees])),
        tied=True if len(committees) > 1 else False if exhausted else None,
        complete=exhausted and len(committees) <= election.max_committees,
        rounds=tuple(rounds),
    )


class _Ties:
    """A depth-first search for the committees that other tie-breaks would give."""

    def __init__(self, election: Election) -> None:
        self._election = election
        self._clones = election.ballots.clones
        self._forks: list[Iterator[_Branch]] = []
        self._seen: set[Hashable] = set()
        # A caller who asks for one committee should not wait long to learn if there is another.
        self._steps_left = 10 * election.seats + 100 if election.max_committees == 1 else -1

    def note(self, count: Count, leaders: list[int]) -> None:
        """Remember a tied round of the first count, which went to `leaders[0]`."""
        if len(self._clones.one_each(leaders)) > 1:
            self._forks.append(self._branches(count, frozenset(), leaders, skip=1))

    def committees(self, first: Committee) -> tuple[list[Committee], bool]:
        """One more committee than was asked for, if there are so many; and whether that is all."""
        wanted, found = self._election.max_committees + 1, {first: None}
        with suppress(OutOfTimeError):
            for committee in chain([first], self._others()):
                if committee == first or committee not in found:
                    found |= dict.fromkeys(islice(self._clones.exchanges([committee]), wanted))
                if len(found) >= wanted:
                    return list(found), False
            return list(found), True
        return list(found), False

    def _others(self) -> Iterator[Committee]:
        while self._forks:
            count, barred = next(self._forks[-1], (None, frozenset()))
            if count is None:
                self._forks.pop()
                continue
            while count.open_seats and self._is_new(count, barred):
                leaders = [c for c in count.leaders() if c not in barred]
                if len(leaders) > 1 or barred:
                    self._forks.append(self._branches(count, barred, leaders))
                    break
                count = count.after(leaders[0])
            if not count.open_seats:
                yield tuple(sorted(count.elected))

    def _is_new(self, count: Count, barred: frozenset[int]) -> bool:
        self._election.clock.check()
        self._steps_left -= 1
        if not self._steps_left:
            raise OutOfTimeError
        before = len(self._seen)
        self._seen.add((tuple(sorted(count.elected)), barred, count.state()))
        return len(self._seen) > before

    def _branches(
        self, count: Count, barred: frozenset[int], leaders: list[int], skip: int = 0
    ) -> Iterator[_Branch]:
        """The ways on from a tie, leaving out those that differ only in their order.

        Leaders outside the first one's cluster cannot touch it. So either one of the cluster is
        elected, and that may as well be now, or the other leaders take all the seats left.
        """
        if barred and len(leaders) < count.open_seats:
            return
        everyone_wins = len(count.elected) + len(count.standing) == self._election.seats
        cluster = leaders[:1] if everyone_wins else _cluster(count, leaders)
        for candidate in self._clones.one_each(cluster)[skip:]:
            yield count.after(candidate), barred
        if len(leaders) - len(cluster) >= count.open_seats:
            yield count, barred.union(cluster)


def _cluster(count: Count, leaders: list[int]) -> list[int]:
    """The leaders that are linked to the first by entangling ballots, or are its clones."""
    entangling = count.entangling()
    if entangling is None:
        return leaders
    ballots = count.election.ballots
    family = ballots.clones.family
    cluster = [c for c in leaders if family[c] == family[leaders[0]]]
    while True:
        reached = ballots.rows.spread(
            (entangling & (ballots.winners(cluster) > 0)).astype(np.int64)
        )
        grown = sorted({*cluster, *(c for c in leaders if reached[c])})
        if len(grown) == len(cluster):
            return cluster
        cluster = grown
