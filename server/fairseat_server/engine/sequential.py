"""Runs any sequential rule: the rounds, their record, the exact fallback, and the ties."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from fairseat_api import Committee, Progress, Round
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.listing import Path, Patience, list_winners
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
    def committee(self) -> Committee:
        return tuple(sorted(self.elected))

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

    def record(self, chosen: int, leaders: list[int]) -> Round:
        shown = max(2, self.recorded_scores // self.election.seats)
        order = np.argsort(-self.standing_merits, kind="stable")[:shown]
        scores = {candidate: self.score(candidate) for candidate in self.standing[order].tolist()}
        return Round(chosen, scores[leaders[0]], tuple(c for c in leaders if c != chosen), scores)


_Branch = tuple[Count, frozenset[int]]
"""A count, and the tied candidates that are passed over for good on the way from it."""


def count_rounds(start: Count) -> Result:
    """Elect the earliest leader of each round, then follow the other ways of breaking its ties."""
    election, ties = start.election, _Ties(start.election)
    end, rounds = _count(start, ties.note)
    first = end.committee
    if not any(step.tied for step in rounds):
        return Result((first,), tied=False, complete=True, rounds=rounds)
    result = list_winners(election, first, ties.committees(first))
    if result.committees[0] != first:
        order = iter(ties.order_of(result.committees[0]))
        _, rounds = _count(start, lambda count, leaders: next(order))
    return replace(result, rounds=rounds)


def _count(count: Count, choose: Callable[[Count, list[int]], int]) -> tuple[Count, Path]:
    election, rounds = count.election, []
    while count.open_seats:
        election.clock.check_cancelled()
        leaders = count.leaders()
        chosen = choose(count, leaders)
        rounds.append(count.record(chosen, leaders))
        count = count.after(chosen)
        if election.clock.on_progress is not None:
            election.clock.report(Progress(f"round {len(rounds)}", count.committee))
    return count, tuple(rounds)


class _Ties:
    """A depth-first search for the committees that other tie-breaks would give."""

    def __init__(self, election: Election) -> None:
        self._election = election
        self._forks: list[Iterator[_Branch]] = []
        self._seen: set[Hashable] = set()
        self._orders: dict[Committee, tuple[int, ...]] = {}

    def note(self, count: Count, leaders: list[int]) -> int:
        """Choose the earliest leader, and remember to come back for the others."""
        if len(leaders) > 1 and self._election.looks_for_ties:
            self._forks.append(self._branches(count, frozenset(), leaders, skip=1))
        return leaders[0]

    def order_of(self, committee: Committee) -> tuple[int, ...]:
        return self._orders[committee]

    def committees(self, first: Committee) -> Iterator[Committee]:
        clones, wanted = self._election.ballots.clones, self._election.max_committees + 1
        yield from islice(clones.exchanges([first]), wanted)
        for end in self._ends(Patience(self._election, first)):
            if end.committee != first and end.committee not in self._orders:
                self._orders[end.committee] = end.elected
                yield from islice(clones.exchanges([end.committee]), wanted)

    def _ends(self, patience: Patience) -> Iterator[Count]:
        while self._forks:
            count, barred = next(self._forks[-1], (None, frozenset()))
            if count is None:
                self._forks.pop()
                continue
            while count.open_seats and self._is_new(count, barred):
                patience.step()
                leaders = [c for c in count.leaders() if c not in barred]
                if len(leaders) > 1 or barred:
                    self._forks.append(self._branches(count, barred, leaders))
                    break
                count = count.after(leaders[0])
            if not count.open_seats:
                yield count

    def _is_new(self, count: Count, barred: frozenset[int]) -> bool:
        before = len(self._seen)
        self._seen.add((count.committee, barred, count.state()))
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
        for candidate in self._election.ballots.clones.one_each(cluster)[skip:]:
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
