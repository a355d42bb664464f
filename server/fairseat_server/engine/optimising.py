"""Runs any rule that optimises: the time limit, the tie order and the list of winners."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fairseat_api import Committee, Progress, TieBreak
from fairseat_server.engine.clock import OutOfTimeError
from fairseat_server.engine.election import Election, Result

Fixed = NDArray[np.int8]
"""For each candidate: IN, OUT, or FREE while it is undecided."""
IN, OUT, FREE = 1, -1, 0


class Problem(ABC):
    """The search of an optimising rule. It deals in committees whose clones are in order."""

    election: Election
    best: Committee
    """The best committee so far."""

    @abstractmethod
    def solve(self) -> None:
        """Make `best` a winner."""

    @abstractmethod
    def winners(self, fixed: Fixed, limit: int) -> list[Committee]:
        """Once solved: `limit` winners that obey `fixed`, or all if there are fewer."""

    @abstractmethod
    def score(self, committee: Committee) -> Fraction | None: ...

    @abstractmethod
    def bound(self) -> Fraction | None:
        """A score that no committee beats."""

    def settle(self) -> None:  # noqa: B027
        """Time is up: do what is quick to make `best` fit to return."""

    def common(self) -> Fixed:
        """Once solved: decisions that all winners are known to share."""
        return np.zeros(self.election.ballots.candidates, np.int8)

    def report(self) -> None:
        if self.election.clock.on_progress is not None:
            progress = Progress("searching", self.best, self.score(self.best), self.bound())
            self.election.clock.report(progress)


def optimise(problem: Problem) -> Result:
    election = problem.election
    problem.report()
    try:
        problem.solve()
    except OutOfTimeError:
        problem.settle()
        return Result((problem.best,), problem.score(problem.best), problem.bound(), proven=False)
    score = problem.score(problem.best)
    if not election.looks_for_ties:
        return Result((problem.best,), score, score)
    election.clock.report(Progress("looking for ties", problem.best, score, score))
    ties = _Ties(problem)
    with suppress(OutOfTimeError):
        ties.list_in_order()
    listed = ties.listed or sorted(ties.known)[: election.max_committees]
    several = len(ties.known) > 1 or election.ballots.clones.has_exchange(problem.best)
    return Result(
        tuple(listed),
        score,
        score,
        proven=bool(ties.listed) or election.tie_break == TieBreak.ANY,
        tied=True if several else False if ties.complete else None,
        complete=ties.complete,
    )


class _Ties:
    """Lists a solved problem's winners in lexicographic order."""

    _AT_ONCE = 8
    """So few winners are quicker to find in any order, and sort."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.known = {problem.best}
        self.listed: list[Committee] = []
        self.complete = False

    def list_in_order(self) -> None:
        election = self._problem.election
        limit = election.max_committees + self._AT_ONCE
        common = self._problem.common()
        found = self._find(common, limit)
        all_found = len(found) < limit
        ordered = sorted(found) if all_found or election.tie_break == TieBreak.ANY else None
        winners = election.ballots.clones.exchanges(ordered or self._walk(common))
        for committee in islice(winners, election.max_committees):
            election.clock.check_cancelled()
            self.listed.append(committee)
        self.complete = all_found and next(winners, None) is None

    def _find(self, fixed: Fixed, limit: int) -> list[Committee]:
        found = self._problem.winners(fixed, limit)
        self.known.update(found)
        return found

    def _one(self, fixed: Fixed, hints: list[Committee]) -> list[Committee]:
        """Some winners that obey `fixed`, least first: `hints` if there are any."""
        self._problem.election.clock.check()
        return hints or self._find(fixed, 1)

    def _walk(self, common: Fixed) -> Iterator[Committee]:
        """Decide the candidates in order, electing each if any winner still allows it."""
        later = self._problem.election.ballots.clones.later
        waiting = [(common.copy(), sorted(self.known))]
        while waiting:
            fixed, hints = waiting.pop()
            hints = self._one(fixed, hints)
            for candidate in np.flatnonzero(fixed == FREE).tolist():
                if not hints or candidate > hints[0][-1]:
                    break
                if fixed[candidate] == OUT:
                    continue
                without = fixed.copy()
                clone = candidate
                while clone >= 0:
                    without[clone], clone = OUT, later[clone]
                others = [hint for hint in hints if candidate not in hint]
                fixed[candidate] = IN
                hints = self._one(fixed, [hint for hint in hints if candidate in hint])
                if hints:
                    waiting.append((without, others))
                else:
                    fixed, hints = without, others
            yield from hints[:1]
