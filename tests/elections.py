"""Small random elections for property tests."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from hypothesis import strategies as st

from fairseat_api import Profile


@dataclass(frozen=True)
class Small:
    candidates: int
    seats: int
    ballots: tuple[frozenset[int], ...]
    weights: tuple[int, ...]

    @cached_property
    def profile(self):
        return Profile.from_ballots(self.ballots, self.candidates, self.weights)

    @property
    def n(self):
        return sum(self.weights)

    @property
    def cast(self):
        """(ballot, weight) for the ballots that someone cast."""
        return [(b, w) for b, w in zip(self.ballots, self.weights, strict=True) if w]

    @property
    def voters(self):
        """One ballot for each voter."""
        return [ballot for ballot, weight in self.cast for _ in range(weight)]

    @property
    def committees(self):
        return list(combinations(range(self.candidates), self.seats))


LIGHT = st.integers(0, 3)
MIXED = st.one_of(
    st.integers(0, 4),
    st.integers(1, 100),
    st.sampled_from([2**53, 2**53 + 1, 2**64 - 2, 2**64 - 1]),
)
FAR_APART = st.sampled_from([1, 1, 1, 2, 10**9, 10**15, 10**15, 10**15 + 1, 2**63])


@st.composite
def elections(draw, candidates=7, ballots=8, weights=None):
    random = draw(st.randoms(use_true_random=True))
    size = random.randint(1, candidates) if random.random() < 0.2 else candidates
    density = random.choice([0.2, 0.35, 0.5, 0.7])
    cast = [
        frozenset(c for c in range(size) if random.random() < density)
        for _ in range(random.randint(1, ballots))
    ]
    weights = random.choice([st.just(1), LIGHT, MIXED]) if weights is None else weights
    sizes = [draw(weights) for _ in cast]
    sizes[0] = sizes[0] or 1
    return Small(size, random.randint(1, size), tuple(cast), tuple(sizes))


@st.composite
def audits(draw, **sizes):
    """An election and one of its committees."""
    election = draw(elections(**sizes))
    return election, draw(st.sampled_from(election.committees))
