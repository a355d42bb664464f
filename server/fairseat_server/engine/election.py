"""What a rule is given, and what it gives back."""

from dataclasses import dataclass, field
from fractions import Fraction

from fairseat_api import Committee, Round, Share, TieBreak
from fairseat_server.engine.ballots import Ballots
from fairseat_server.engine.clock import Clock


@dataclass(frozen=True)
class Election:
    """Candidates are numbered in the tie order, so every tie goes to the lower number."""

    ballots: Ballots
    seats: int
    clock: Clock = field(default_factory=Clock)
    max_committees: int = 1
    tie_break: TieBreak = TieBreak.FIRST

    @property
    def looks_for_ties(self) -> bool:
        return self.max_committees > 1 or self.tie_break != TieBreak.ANY


@dataclass(frozen=True)
class Result:
    """An `Outcome`, before the candidates get their own numbers back."""

    committees: tuple[Committee, ...]
    score: Fraction | None = None
    bound: Fraction | None = None
    proven: bool = True
    tied: bool | None = None
    complete: bool = False
    rounds: tuple[Round, ...] = ()
    assignment: tuple[Share, ...] = ()
