"""One recheck in progress: its ballots, its time, and what it has found."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from fairseat_api import Profile, Progress


@dataclass
class Recount:
    profile: Profile
    deadline: float
    on_progress: Callable[[Progress], None] | None
    differences: list[str] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def differs(self, what: str, stated: object, found: object) -> None:
        self.differences.append(f"{what}: {stated} in the record, {found} in the recount.")

    def leaves_open(self, question: str) -> None:
        self.unsettled.append(f"Time ran out before the recount could tell {question}.")
