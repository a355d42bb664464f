"""What each winner adds to a rule's score, and what swapping in a runner-up would do. All exact."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fairseat import front
from fairseat.report.tally import Indices, Tally
from fairseat_api import Outcome, Profile, Rule
from fairseat_server.engine.rules import weights

# Where each swap takes a count of its own, these keep a page to about a second.
_MOST_RECOUNTS = 400
_MOST_RECOUNTED_APPROVALS = 5_000_000

_WEIGHTS_OF = {
    "local-search-pav": "pav",
    "lexcc": "cc",
    "adams": "cc",
    "utilitarian-jr": "av",
    "utilitarian-ejr": "av",
}


class Swap(NamedTuple):
    leaves: int
    change: Fraction


class Scoring(ABC):
    lowest_wins = False

    def __init__(self, tally: Tally, outcome: Outcome) -> None:
        self.tally, self.outcome = tally, outcome

    def contributions(self) -> dict[int, Fraction]:
        """For each member, if the score can be put down to members at all."""
        return {}

    @abstractmethod
    def changes(self, loser: int) -> dict[int, Fraction]:
        """How the score changes when the loser replaces each member; empty if not worked out."""

    def best_swap(self, loser: int) -> Swap | None:
        """Of equally good swaps, the one that unseats the member whom ties favour least."""
        changes = self.changes(loser)
        members = [c for c in reversed(self.outcome.tie_order) if c in changes]
        if not members:
            return None
        leaves = (min if self.lowest_wins else max)(members, key=changes.__getitem__)
        return Swap(leaves, changes[leaves])


def scoring(tally: Tally, outcome: Outcome) -> Scoring | None:
    """How to explain an outcome by its score, unless it has rounds or a score unknown here."""
    if outcome.rounds or outcome.score is None:
        return None
    match outcome.rule.id:
        case "sav":
            return _Satisfaction(tally, outcome)
        case "monroe":
            return _Monroe(tally, outcome)
        case "minimaxphragmen" | "leximaxphragmen":
            return _Loads(tally, outcome)
        case "minimaxav" | "lexminimaxav" | "minimaxav-approx":
            return _Distance(tally, outcome)
        case "egalitarian-jr" | "egalitarian-ejr":
            return _WorstOff(tally, outcome)
    thiele = _thiele_weights(outcome.rule)
    return _Thiele(tally, outcome, thiele) if thiele else None


def _thiele_weights(rule: Rule) -> Callable[[int], Fraction] | None:
    if rule.id == "thiele" and isinstance(given := rule.parameters["weights"], tuple):
        return weights.given(given)
    return weights.named(_WEIGHTS_OF.get(rule.id, rule.id))


class _Thiele(Scoring):
    def __init__(self, tally: Tally, outcome: Outcome, weight: Callable[[int], Fraction]) -> None:
        super().__init__(tally, outcome)
        gains = [Fraction(0), *map(weight, range(1, tally.depth + 1))]
        self._scale = math.lcm(*(gain.denominator for gain in gains))
        self._gains = np.array([int(gain * self._scale) for gain in gains], object)

    def contributions(self) -> dict[int, Fraction]:
        return {member: Fraction(loss, self._scale) for member, loss in self._losses.items()}

    def changes(self, loser: int) -> dict[int, Fraction]:
        gain = self._worth(loser, extra=1)
        # A voter who approves both keeps her last gain, and does not get her next.
        kept = self.tally.overlap(loser).astype(object) @ (self._gains[:-1] - self._gains[1:])
        return {
            member: Fraction(gain - loss + back, self._scale)
            for (member, loss), back in zip(self._losses.items(), kept, strict=True)
        }

    @cached_property
    def _losses(self) -> dict[int, int]:
        return {member: self._worth(member, extra=0) for member in self.tally.committee}

    def _worth(self, candidate: int, extra: int) -> int:
        support = self.tally.support(candidate, by=self.tally.winners)
        return sum(weight * self._gains[winners + extra] for winners, weight in support.items())


class _Satisfaction(Scoring):
    def contributions(self) -> dict[int, Fraction]:
        return self._totals

    def changes(self, loser: int) -> dict[int, Fraction]:
        gain = self._total(loser)
        return {member: gain - total for member, total in self._totals.items()}

    @cached_property
    def _totals(self) -> dict[int, Fraction]:
        return {member: self._total(member) for member in self.tally.committee}

    def _total(self, candidate: int) -> Fraction:
        support = self.tally.support(candidate, by=self.tally.lengths)
        return sum((Fraction(weight, length) for length, weight in support.items()), Fraction(0))


class _Recounted(Scoring):
    """A score with no shortcut: each swap is counted anew, if the election is small enough."""

    @abstractmethod
    def score_after(self, leaves: int, joins: int) -> Fraction | None: ...

    def changes(self, loser: int) -> dict[int, Fraction]:
        tally, before = self.tally, self.outcome.score
        swaps = len(tally.committee) * (len(tally.names) - len(tally.committee))
        work = swaps * len(tally.profile.packed.approved)
        if before is None or swaps > _MOST_RECOUNTS or work > _MOST_RECOUNTED_APPROVALS:
            return {}
        scores = {member: self.score_after(member, loser) for member in tally.committee}
        return {member: after - before for member, after in scores.items() if after is not None}


class _Distance(_Recounted):
    lowest_wins = True

    def score_after(self, leaves: int, joins: int) -> Fraction:
        tally = self.tally
        distances = tally.lengths + len(tally.committee) - 2 * tally.winners_after(leaves, joins)
        return Fraction(int(_of_voters(tally, distances).max()))


class _WorstOff(_Recounted):
    def score_after(self, leaves: int, joins: int) -> Fraction:
        return Fraction(int(_of_voters(self.tally, self.tally.winners_after(leaves, joins)).min()))


def _of_voters(tally: Tally, values: Indices) -> Indices:
    """Leave out the ballots of weight 0, which nobody cast."""
    return values[np.flatnonzero(tally.weights)]


class _Unopposed(_Recounted):
    """A score that ignores the losers, so that it is that of an election without them."""

    def score_after(self, leaves: int, joins: int) -> Fraction | None:
        profile = self.tally.profile
        offsets, approved, sizes = profile.packed
        members = sorted({*self.tally.committee, joins} - {leaves})
        kept = np.isin(approved, members)
        unopposed = Profile(
            map(str, members),
            np.append(0, kept.cumsum())[offsets],
            np.searchsorted(members, approved[kept]),
            sizes,
            weight_scale=profile.weight_scale,
        )
        return front.elect(unopposed, len(members), self.outcome.rule, time_limit=None).score


class _Loads(_Unopposed):
    lowest_wins = True

    def changes(self, loser: int) -> dict[int, Fraction]:
        # No voter could carry the load of a candidate whom nobody approves.
        return super().changes(loser) if self.tally.approvals[loser] else {}


class _Monroe(_Unopposed):
    def contributions(self) -> dict[int, Fraction]:
        ballots, content = self.tally.profile.ballots, Counter[int]()
        for ballot, member, weight in self.outcome.assignment:
            if member in ballots[ballot]:
                content[member] += weight
        return {member: Fraction(content[member]) for member in self.tally.committee}
