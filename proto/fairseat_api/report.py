"""What an audit returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from fairseat_api.choices import Axiom
from fairseat_api.profile import Committee


class Verdict(StrEnum):
    HOLDS = "holds"
    VIOLATED = "violated"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Witness:
    """A group of voters that the committee owes more than it gives."""

    ballots: tuple[int, ...]
    """The group, as increasing indices of the profile's ballots."""
    weight: int
    candidates: tuple[int, ...]
    """Candidates that every member approves."""
    deserves: int
    """The seats that the group is owed."""
    has: int
    """The winners that it has: those of its best-served member, or for PJR those of all members."""


@dataclass(frozen=True)
class Finding:
    """The verdict on one axiom."""

    axiom: Axiom
    verdict: Verdict
    method: str
    """How the verdict was reached, for a person to read."""
    witness: Witness | None = None


@dataclass(frozen=True)
class Report(Mapping[str, Finding]):
    """The findings on a committee, by axiom: `report["ejr"]`, or `report["ejr:level=2"]`.

    A bare id also finds an axiom that was audited with parameters, if there is only one.
    """

    candidates: tuple[str, ...] = field(repr=False)
    committee: Committee
    seats: int
    total_weight: int
    findings: tuple[Finding, ...]

    def __getitem__(self, axiom: str | Axiom) -> Finding:
        key = str(axiom).lower()
        found = [finding for finding in self.findings if str(finding.axiom) == key]
        found = found or [finding for finding in self.findings if finding.axiom.id == key]
        if len(found) != 1:
            raise KeyError(axiom)
        return found[0]

    def __iter__(self) -> Iterator[str]:
        return (str(finding.axiom) for finding in self.findings)

    def __len__(self) -> int:
        return len(self.findings)
