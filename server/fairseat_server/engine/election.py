"""What a rule is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from fairseat_api import Committee, Payments, Round, Share, TieBreak
from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.ballots.sparse import Indices
from fairseat_server.engine.clock import Clock


@dataclass(frozen=True)
class Election:
    """Candidates are numbered in the tie order, so every tie goes to the lower number."""

    ballots: Ballots
    seats: int
    clock: Clock = field(default_factory=Clock)
    max_committees: int = 1
    tie_break: TieBreak = TieBreak.FIRST
    wronged_by: "Callable[[Election, Committee], Indices | None] | None" = None
    """The audit for JR, which the tie-break of that name needs."""

    @property
    def looks_for_ties(self) -> bool:
        return self.max_committees > 1 or self.tie_break != TieBreak.ANY

    @property
    def rounding(self) -> float:
        """More than the relative error of doubles that are summed over the ballots and rounds."""
        return (len(self.ballots.rows) + 4 * self.seats + 16) * 2.0**-50

    def neglected(self, committee: Committee) -> Indices | None:
        """If ties favour JR and the committee fails it, the ballots of a group that it wrongs."""
        audit = self.wronged_by if self.tie_break == TieBreak.JR else None
        return audit(self, committee) if audit else None

    def accepts(self, committee: Committee) -> bool:
        """Whether the tie-break has no reason to look past this winner."""
        return self.neglected(committee) is None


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
    loads: tuple[Fraction, ...] = ()
    payments: Payments | None = None
    ranking: tuple[int, ...] = ()
