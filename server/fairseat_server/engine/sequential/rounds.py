"""Runs any sequential rule: the rounds, their record, the time limit and the ties."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from fairseat_api import Committee, Progress, Round
from fairseat_server.engine.clock import OutOfTimeError
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.sequential.count import Count
from fairseat_server.engine.sequential.winners import Patience, cut_short, list_winners

_Branch = tuple[Count, frozenset[int]]
"""A count, and the tied candidates that are passed over for good on the way from it."""


def count_rounds(start: Count, keep: Callable[[Count], bool] = lambda end: True) -> Result:
    """Choose the earliest leader of each round, then follow the other ways of breaking its ties.

    Other committees win only if `keep` says so of their final count.
    """
    election, ties = start.election, _Ties(start.election)
    rounds: list[Round] = []
    try:
        end = _count(start, ties.note, rounds)
    except OutOfTimeError:
        return cut_short(election, tuple(rounds))
    result = Result((end.committee,), tied=False, complete=True)
    if any(step.tied for step in rounds):
        result = list_winners(election, end.committee, ties.committees(end.committee, keep))
    if result.committees[0] != end.committee:
        order, retold = iter(ties.order_of(result.committees[0])), list[Round]()
        with suppress(OutOfTimeError):
            end, rounds = _count(start, lambda count: next(order), retold), retold
    if result.committees[0] != end.committee:
        result = Result((end.committee,), proven=False, tied=True)
    return end.conclude(replace(result, rounds=tuple(rounds)))


def first_count(count: Count) -> Count:
    """The end of the default count, with no record."""
    return _count(count, lambda count: count.leaders[0], None)


def _count(count: Count, choose: Callable[[Count], int], rounds: list[Round] | None) -> Count:
    clock = count.election.clock
    while count.rounds_left:
        clock.check_cancelled()
        candidate = choose(count)
        if rounds is not None:
            rounds.append(count.record(candidate))
        count = count.after(candidate)
        if rounds is not None and clock.on_progress is not None:
            clock.report(Progress(f"round {len(rounds)}", () if count.removes else count.committee))
    return count


class _Ties:
    """A depth-first search for the committees that other tie-breaks would give."""

    def __init__(self, election: Election) -> None:
        self._election = election
        self._forks: list[Iterator[_Branch]] = []
        self._seen: set[Hashable] = set()
        self._orders: dict[Committee, tuple[int, ...]] = {}

    def note(self, count: Count) -> int:
        """Choose the earliest leader, and remember to come back for the others."""
        leaders = count.leaders
        if len(leaders) > 1 and self._election.looks_for_ties:
            self._forks.append(self._branches(count, frozenset(), leaders, skip=1))
        return leaders[0]

    def order_of(self, committee: Committee) -> tuple[int, ...]:
        return self._orders[committee]

    def committees(self, first: Committee, keep: Callable[[Count], bool]) -> Iterator[Committee]:
        clones, wanted = self._election.ballots.clones, self._election.max_committees + 1
        yield from islice(clones.exchanges([first]), wanted)
        for end in self._ends(Patience(self._election, first)):
            if end.committee != first and end.committee not in self._orders and keep(end):
                self._orders[end.committee] = end.chosen
                yield from islice(clones.exchanges([end.committee]), wanted)

    def _ends(self, patience: Patience) -> Iterator[Count]:
        while self._forks:
            count, barred = next(self._forks[-1], (None, frozenset()))
            if count is None:
                self._forks.pop()
                continue
            while count.rounds_left and self._is_new(count, barred):
                patience.step()
                leaders = [c for c in count.leaders if c not in barred]
                if len(leaders) > 1 or barred:
                    self._forks.append(self._branches(count, barred, leaders))
                    break
                count = count.after(leaders[0])
            if not count.rounds_left:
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
        chosen, and that may as well be now, or the other leaders take all the rounds left.
        """
        if barred and len(leaders) < count.rounds_left:
            return
        cluster = leaders[:1] if count.takes_everyone else _cluster(count, leaders)
        for candidate in self._election.ballots.clones.one_each(cluster)[skip:]:
            yield count.after(candidate), barred
        if len(leaders) - len(cluster) >= count.rounds_left:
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
        grown = [c for c in leaders if reached[c] or family[c] == family[leaders[0]]]
        if len(grown) == len(cluster):
            return cluster
        cluster = grown
