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
    cast = sorted(election.cast, key=lambda pair: (sign * len(pair[0]), sorted(pair[0])))
    return by_quotas(election, cast, [size] * k)


def by_quotas(election, cast, quotas):
    """Each round's winner takes away its quota of its remaining supporters, the first in `cast`."""

    def leaders(elected, state):
        return top(election, elected, lambda c: sum(w for ballot, w in state[1] if c in ballot))

    def after(state, candidate):
        seat, wanted, rest = state[0], quotas[state[0]], []
        for ballot, weight in state[1]:
            removed = min(wanted, weight) * (candidate in ballot)
            wanted -= removed
            rest.append((ballot, weight - removed))
        return seat + 1, tuple(rest)

    return greedy(election, leaders, after, (0, tuple(cast)))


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


def solved(rows):
    """The solution of a square system with a last column of constants, or None if singular."""
    rows = [list(map(Fraction, row)) for row in rows]
    for i in range(len(rows)):
        rows[i:] = sorted(rows[i:], key=lambda row: not row[i])
        if not (pivot := rows[i])[i]:
            return None
        rows = [
            row
            if row is pivot
            else [a - b * row[i] / pivot[i] for a, b in zip(row, pivot, strict=True)]
            for row in rows
        ]
    return [row[-1] / row[i] for i, row in enumerate(rows)]


def minimax_approx(election):
    """The winners and the bound. The most even shares are the nearest to 0 on some face."""
    m, k = election.candidates, election.seats
    unit = [[int(c == d) for d in range(m)] for c in range(m)]

    def dot(a, b):
        return sum(x * y for x, y in zip(a, b, strict=True))

    def points_within(radius):
        limits = [(row, 0) for row in unit] + [([-x for x in row], -1) for row in unit]
        for ballot in {ballot for ballot, _ in election.cast}:
            limits.append(([2 * (c in ballot) for c in range(m)], len(ballot) + k - radius))
        for tight in (t for size in range(m) for t in combinations(limits, size)):
            face = [([1] * m, k), *tight]
            if mix := solved([[dot(a, other) for other, _ in face] + [b] for a, b in face]):
                x = [dot(mix, [a[c] for a, _ in face]) for c in range(m)]
                if all(dot(a, x) >= b for a, b in limits):
                    yield x

    radius = next(radius for radius in range(m + 1) if any(points_within(radius)))
    shares = min(points_within(radius), key=lambda x: dot(x, x))
    return best(election, lambda committee: sum(shares[c] for c in committee)), radius
