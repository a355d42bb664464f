"""Optimises several sums of gains, each only among the best committees for those before it."""

import operator
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from fairseat_api import Committee
from fairseat_server.engine.election import Election
from fairseat_server.engine.optimising import Problem
from fairseat_server.engine.ordering import Fixed, undecided
from fairseat_server.engine.utility import Utility, UtilitySearch


class Lexicographic(Problem):
    """Solves `first`, whose score it reports, then the later stages in turn.

    Each stage is maximised together with the earlier ones, which weigh just enough that the optimum
    gives up nothing on them. Weights that are safe in advance would be too far apart for doubles.
    The stages differ only in their gains, and the first has the same best committees as `first`.
    """

    def __init__(self, first: Problem) -> None:
        self.election: Election = first.election
        self.best, self._first = first.best, first
        self._stages: list[Utility] = []
        self._factors: list[int] = []
        self._fixed = undecided(self.election)
        self._search: UtilitySearch | None = None

    @abstractmethod
    def stages(self) -> Iterator[Utility]:
        """The stages, which may depend on `best` at the time."""

    def solve(self) -> None:
        try:
            self._first.solve()
        finally:
            self.best = self._first.best
        for stage in self.stages():
            self._stages.append(stage)
            self._factors.append(1)
            self._search = None
            if len(self._stages) > 1 and stage.value(self.best) < stage.most(self.election.seats):
                self._solve_last_stage()

    def _solve_last_stage(self) -> None:
        while True:
            search = self._combined()
            search.solve()
            if not self._gives_way(search.best, self._stages[:-1]):
                self.best, self._search = search.best, search
                self._fixed = search.common()
                return

    def winners(self, fixed: Fixed, limit: int) -> list[Committee]:
        while True:
            self._search = self._search or self._combined()
            found = self._search.winners(fixed, limit)
            if not any(self._gives_way(committee, self._stages) for committee in found):
                return found
            self._search = None

    def common(self) -> Fixed:
        return self._fixed

    def score(self, committee: Committee) -> Fraction | None:
        return self._first.score(committee)

    def bound(self) -> Fraction | None:
        return self._first.bound()

    def _combined(self) -> UtilitySearch:
        tables = zip(*(stage.gains for stage in self._stages), strict=True)
        gains = [sum(map(operator.mul, self._factors, column)) for column in tables]
        search = UtilitySearch(self.election, replace(self._stages[0], gains=gains), self.best)
        search.fixed, search.on_change = self._fixed.copy(), lambda: None
        return search

    def _gives_way(self, committee: Committee, stages: Sequence[Utility]) -> bool:
        """Whether the committee is behind on a stage, which then weighs more from now on."""
        for position, stage in enumerate(stages):
            if stage.value(committee) < stage.value(self.best):
                self._factors[: position + 1] = [2 * f for f in self._factors[: position + 1]]
                return True
        return False
