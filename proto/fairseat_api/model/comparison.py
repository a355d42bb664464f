"""What a comparison of rules returns."""

from dataclasses import dataclass
from fractions import Fraction

from fairseat_api.model.choices import Rule
from fairseat_api.model.display import Displayed
from fairseat_api.model.outcome import Outcome
from fairseat_api.model.profile import Committee
from fairseat_api.model.report import Report


@dataclass(frozen=True)
class RuleResult:
    """One rule's outcome, with the audit of its committee."""

    outcome: Outcome
    report: Report

    @property
    def rule(self) -> Rule:
        return self.outcome.rule

    @property
    def unrepresented(self) -> Fraction:
        """The share of all voters who approve no winner, those with blank ballots among them."""
        return Fraction(self.report.distribution[0], self.report.total_weight)

    @property
    def settled(self) -> bool:
        """Whether the committee is proven, and every axiom decided."""
        return self.outcome.proven and self.report.decided


@dataclass(frozen=True)
class Comparison(Displayed):
    """Several rules on the same ballots, seats and tie order, audited for the same axioms."""

    results: tuple[RuleResult, ...]
    """One for each rule, in the order asked for. Never empty."""

    @property
    def candidates(self) -> tuple[str, ...]:
        return self.results[0].outcome.candidates

    @property
    def seats(self) -> int:
        return self.results[0].outcome.seats

    @property
    def shared(self) -> Committee:
        """The candidates whom every rule elects."""
        return tuple(sorted(set.intersection(*self._committees())))

    @property
    def contested(self) -> tuple[int, ...]:
        """The candidates whom some rules elect and others do not, in the profile's order."""
        return tuple(sorted(set.union(*self._committees()).difference(self.shared)))

    @property
    def contested_seats(self) -> int:
        """How many seats depend on the choice of rule."""
        return max(map(len, self._committees())) - len(self.shared)

    @property
    def unrepresented(self) -> dict[str, Fraction]:
        """For each rule, the share of voters that it leaves with nobody."""
        return {str(result.rule): result.unrepresented for result in self.results}

    @property
    def settled(self) -> bool:
        """False if time ran out before any committee's proof or any verdict."""
        return all(result.settled for result in self.results)

    def _committees(self) -> list[set[int]]:
        return [set(result.outcome.committee) for result in self.results]
