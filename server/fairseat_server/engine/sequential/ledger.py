"""Long fractions over one denominator, so that a weighted sum of them takes no gcd."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Ledger:
    entries: tuple[Fraction, ...] = ()
    numerators: tuple[int, ...] = ()
    denominator: int = 1

    def plus(self, entry: Fraction) -> "Ledger":
        factor = entry.denominator // math.gcd(entry.denominator, self.denominator)
        denominator = self.denominator * factor
        last = entry.numerator * (denominator // entry.denominator)
        return Ledger(
            (*self.entries, entry), (*(n * factor for n in self.numerators), last), denominator
        )

    def total(self, weights: Iterable[int]) -> int:
        """The numerator of the entries' weighted sum."""
        return sum(map(operator.mul, weights, self.numerators))
