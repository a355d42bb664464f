"""A rule that this package adds to Fairseat, once it is installed."""

from collections.abc import Iterator
from itertools import combinations

from fairseat import Extension, ParameterInfo, ParameterKind, Profile, RuleInfo


def valid_votes(profile: Profile, votes: int) -> list[int]:
    totals = [0] * len(profile.candidates)
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        if len(ballot) <= votes:
            for candidate in ballot:
                totals[candidate] += weight
    return totals


def score(profile: Profile, committee: tuple[int, ...], votes: int) -> int:
    totals = valid_votes(profile, votes)
    return sum(totals[member] for member in committee)


def winners(profile: Profile, seats: int, votes: int) -> Iterator[list[int]]:
    totals = valid_votes(profile, votes)
    last = sorted(totals)[-seats]
    sure = [candidate for candidate, total in enumerate(totals) if total > last]
    tied = [candidate for candidate, total in enumerate(totals) if total == last]
    for rest in combinations(tied, seats - len(sure)):
        yield [*sure, *rest]


LIMITED = Extension(
    RuleInfo(
        id="limited",
        name="Limited Voting",
        summary="Elects the most approved candidates, after spoiling ballots with too many votes.",
        description="A ballot with too many marks is spoilt. On the others each mark counts 1 "
        "point, and the candidates with the most points win.",
        citation="",
        aliases=("lv",),
        parameters=(
            ParameterInfo(
                "votes", ParameterKind.INTEGER, "The most that a ballot may approve.", "3"
            ),
        ),
    ),
    winners,
    score=score,
)
