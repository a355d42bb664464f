"""The exact side of branch and bound: a kernel proposes committees, and whole numbers decide."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from fairseat_api import Committee
from fairseat_server.engine.election import Election
from fairseat_server.engine.kernels.tree import Tree
from fairseat_server.engine.optimising import Problem
from fairseat_server.engine.ordering import Fixed, undecided


class _EnoughError(Exception):
    """Unwinds a search that has found all that was asked for."""


class Search(Problem, ABC):
    """Maximises a whole-number `value`. The score is that value over `denominator`.

    The tree counts in doubles, from `origin` and in multiples of `unit`. Values that could still
    matter differ from the best by multiples of `step`.
    """

    tree: Tree
    origin, unit, step, denominator = 0, 1, 1, 1

    def __init__(self, election: Election, start: Committee, ceiling: int) -> None:
        self.election = election
        self.best = election.ballots.clones.in_order(start)
        self.best_value = self.value(self.best)
        self.ceiling = ceiling
        self.fixed = undecided(election)
        self.on_change: Callable[[], None] = self.report

    @abstractmethod
    def value(self, committee: Committee) -> int: ...

    def solve(self) -> None:
        if self.best_value < self.ceiling:
            self.election.clock.check()
            with suppress(_EnoughError):
                self.tree.search(self.fixed, *self._aim(self.step), self._improve, self._poll)
        self.ceiling = self.best_value

    def narrow(self) -> float:
        """Fix what every committee as good as the best must share, and return the tree's bound."""
        self.election.clock.check()

        def keep_ties(committee: Committee) -> float:
            self.consider(committee)
            return self._aim(0)[0]

        return self.tree.narrow(self.fixed, *self._aim(0), keep_ties, self._poll)

    def winners(self, fixed: Fixed, limit: int) -> list[Committee]:
        return self.reaching(self.best_value, fixed, limit)

    def reaching(self, target: int, fixed: Fixed, limit: int) -> list[Committee]:
        """`limit` committees that obey `fixed` and have a value of `target` or more, or all."""
        found: dict[Committee, None] = {}
        floor, grain = self._aim(target - self.best_value)
        if target > self.ceiling:
            return []

        def collect(committee: Committee) -> float:
            committee = self.election.ballots.clones.in_order(committee)
            if committee not in found and self.value(committee) >= target:
                found[committee] = None
                if len(found) == limit:
                    raise _EnoughError
            return floor

        with suppress(_EnoughError):
            self.tree.search(fixed, floor, grain, collect, self.election.clock.check)
        return list(found)

    def common(self) -> Fixed:
        self.narrow()
        return self.fixed

    def score(self, committee: Committee) -> Fraction:
        return Fraction(self.value(committee), self.denominator)

    def bound(self) -> Fraction:
        return Fraction(self.ceiling, self.denominator)

    def consider(self, committee: Committee) -> None:
        if committee != self.best and (value := self.value(committee)) > self.best_value:
            self.best, self.best_value = self.election.ballots.clones.in_order(committee), value
            self.on_change()

    def _aim(self, margin: int) -> tuple[float, float]:
        """The tree's floor for beating the best value by `margin`, and its grain."""
        return (self.best_value + margin - self.origin) / self.unit, self.step / self.unit

    def _improve(self, committee: Committee) -> float:
        self.consider(committee)
        if self.best_value == self.ceiling:
            raise _EnoughError
        return self._aim(self.step)[0]

    def _poll(self) -> None:
        if math.isfinite(self.tree.ceiling):
            ceiling = self.origin + math.floor(Fraction(self.tree.ceiling) * self.unit)
            if max(ceiling, self.best_value) < self.ceiling:
                self.ceiling = max(ceiling, self.best_value)
                self.on_change()
        self.election.clock.check()
