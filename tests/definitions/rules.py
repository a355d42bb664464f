"""The paper's rules. Each gives all winners, first the one of the default tie-break."""

from fractions import Fraction
from functools import cache
from itertools import combinations


def best(election, score, committees=None):
    scores = {c: score(set(c)) for c in (election.committees if committees is None else committees)}
    return [committee for committee in scores if scores[committee] == max(scores.values())]


def greedy(election, leaders, after=lambda state, candidate: state, state=None):
    """Follow every way of breaking every tie."""

    @cache
    def finish(elected, state):
        if len(elected) == election.seats:
            return (tuple(sorted(elected)),)
        ends = (finish(elected | {c}, after(state, c)) for c in leaders(elected, state))
        return tuple(dict.fromkeys(committee for end in ends for committee in end))

    first, *others = finish(frozenset(), state)
    return [first, *sorted(others)]


def top(election, elected, score):
    scores = {c: score(c) for c in range(election.candidates) if c not in elected}
    return [c for c in scores if scores[c] == max(scores.values())]


def thiele_score(election, weights):
    return lambda committee: sum(
        w * sum(weights[: len(ballot & committee)]) for ballot, w in election.cast
    )


def harmonic(election):
    return [Fraction(1, j) for j in range(1, election.seats + 1)]


def sav_score(election):
    return lambda committee: sum(
        Fraction(w * len(ballot & committee), len(ballot)) for ballot, w in election.cast if ballot
    )


def distance(election):
    return lambda committee: max(len(ballot ^ committee) for ballot, _ in election.cast)


def monroe_score(election):
    """The best assignment for each choice of who gets an extra voter, by König's theorem."""
    share, extras = divmod(election.n, election.seats)

    def score(committee):
        subsets = [set(s) for r in range(len(committee) + 1) for s in combinations(committee, r)]
        reach = [sum(w for b, w in election.cast if b & (committee - full)) for full in subsets]
        return max(
            min(
                rest + share * len(full) + len(full & set(larger))
                for full, rest in zip(subsets, reach, strict=True)
            )
            for larger in combinations(committee, extras)
        )

    return score


def sequential_thiele(election, weights):
    score = thiele_score(election, weights)
    return greedy(
        election, lambda elected, _: top(election, elected, lambda c: score(elected | {c}))
    )


def gav_threshold(election, quota="hare", removal="fewest"):
    n, k = election.n, election.seats
    size = -(-n // k) if quota == "hare" else n // (k + 1) + 1
    sign = 1 if removal == "fewest" else -1
    voters = tuple(sorted(election.voters, key=lambda b: (sign * len(b), sorted(b))))

    def leaders(elected, voters):
        return top(election, elected, lambda c: sum(c in ballot for ballot in voters))

    def after(voters, candidate):
        removed = [i for i, ballot in enumerate(voters) if candidate in ballot][:size]
        return tuple(ballot for i, ballot in enumerate(voters) if i not in removed)

    return greedy(election, leaders, after, voters)


def ell_gav(election, level):
    @cache
    def finish(elected):
        rest = [c for c in range(election.candidates) if c not in elected]
        waiting = [(b, w) for b, w in election.cast if len(b & elected) < level]
        steps = [
            shared
            for shared in combinations(range(election.candidates), level)
            if len(elected) <= election.seats - level
            and sum(w for b, w in waiting if b >= set(shared)) * election.seats
            >= level * election.n
        ]
        if steps:
            return tuple(dict.fromkeys(c for s in steps for c in finish(elected | set(s))))
        fillings = combinations(rest, election.seats - len(elected))
        return tuple(tuple(sorted([*elected, *filling])) for filling in fillings)

    first, *others = finish(frozenset())
    return [first, *sorted(others)]
