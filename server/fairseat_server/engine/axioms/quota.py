"""How much weight deserves a seat."""

import math
from dataclasses import dataclass
from fractions import Fraction

from fairseat_api import InputError, ParameterInfo, ParameterKind
from fairseat_server.engine.ballots.merged import Ballots

QUOTA = ParameterInfo(
    "quota",
    ParameterKind.NUMBER,
    "The weight that deserves a seat: at least n/k for hare, the default; more than n/(k+1) for "
    "droop; or at least a given number.",
    choices=("hare", "droop"),
)


@dataclass(frozen=True)
class Quota:
    size: Fraction
    strict: bool = False
    """Whether a group must pass its quotas rather than reach them."""

    @staticmethod
    def of(ballots: Ballots, seats: int, choice: object = "hare") -> "Quota":
        if not isinstance(choice, Fraction):
            droop = choice == "droop"
            return Quota(Fraction(ballots.total, seats + droop), droop)
        size = choice * ballots.scale
        if size.denominator * ballots.total >= 2**126:  # the limit of a flow
            raise InputError("the quota has too many digits", "quota")
        return Quota(size)

    def needed(self, level: int) -> int:
        """The least whole weight that deserves `level` seats."""
        return math.floor(level * self.size) + 1 if self.strict else math.ceil(level * self.size)
