"""What an election returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from fairseat_api.choices import Rule
from fairseat_api.profile import Committee


@dataclass(frozen=True)
class Round:
    """One step of a sequential rule."""

    candidate: int
    score: Fraction
    tied: tuple[int, ...]
    """The other candidates with that same score, whom the tie order passed over."""
    scores: Mapping[int, Fraction]
    """The scores of the leading candidates, best first: of all, unless the election is large."""


class Share(NamedTuple):
    """So much of a ballot's weight goes to a candidate."""

    ballot: int
    candidate: int
    weight: int


@dataclass(frozen=True)
class Outcome:
    """The winning committees. `score`, `rounds` and `assignment` describe the first."""

    rule: Rule
    """The rule under its own id, with every parameter filled in."""
    seats: int
    candidates: tuple[str, ...] = field(repr=False)
    committees: tuple[Committee, ...]
    score: Fraction | None
    proven: bool
    """False if time ran out before the first committee was shown to be the one asked for."""
    bound: Fraction | None
    """No committee has a better score. Equal to `score` once that is known to be the best."""
    tied: bool | None
    """Whether other committees win too, so that a tie-break was needed; None if not known."""
    complete: bool
    """Whether `committees` is known to hold every winning committee."""
    tie_order: tuple[int, ...] = field(repr=False)
    """All candidates, from the most favoured in a tie to the least."""
    rounds: tuple[Round, ...] = field(default=(), repr=False)
    assignment: tuple[Share, ...] = field(default=(), repr=False)
    """Monroe: which winner stands for which voters."""

    @property
    def committee(self) -> Committee:
        return self.committees[0]

    @property
    def names(self) -> tuple[str, ...]:
        """The first committee, by name."""
        return tuple(self.candidates[member] for member in self.committee)


@dataclass(frozen=True)
class Progress:
    """The state of a call that is still running."""

    stage: str
    """What is being worked on, for a person to read."""
    committee: Committee = ()
    """The best committee so far, or the candidates elected so far."""
    score: Fraction | None = None
    bound: Fraction | None = None
