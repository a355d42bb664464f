"""The later rules. Each gives all winners, first that of the default tie-break."""

from fractions import Fraction
from functools import cache
from itertools import combinations

from tests.definitions.axioms import subsets
from tests.definitions.rules import (
    best,
    by_quotas,
    greedy,
    harmonic,
    sequential_thiele,
    thiele_score,
    top,
)


def approvals(election, candidate):
    return sum(w for ballot, w in election.cast if candidate in ballot)


def lexcc(election):
    def at_least(committee):
        counts = [(len(ballot & committee), w) for ballot, w in election.cast]
        return [sum(w for count, w in counts if count > j) for j in range(election.seats)]

    return best(election, at_least)


def adams(election):
    first, second = thiele_score(election, [1]), thiele_score(election, [1, *harmonic(election)])
    return best(election, lambda committee: (first(committee), second(committee)))


def lexminimaxav(election):
    def weight_by_distance(committee):
        distances = range(election.candidates, -1, -1)
        return [-sum(w for b, w in election.cast if len(b ^ committee) == d) for d in distances]

    return best(election, weight_by_distance)


def reverse_thiele(election, weights):
    score = thiele_score(election, weights)

    @cache
    def finish(left):
        if len(left) == election.seats:
            return (tuple(sorted(left)),)
        scores = {c: score(left - {c}) for c in sorted(left, reverse=True)}
        ends = (finish(left - {c}) for c in scores if scores[c] == max(scores.values()))
        return tuple(dict.fromkeys(committee for end in ends for committee in end))

    first, *others = finish(frozenset(range(election.candidates)))
    return [first, *sorted(others)]


def new_load(election, loads, candidate):
    weight = approvals(election, candidate)
    carried = sum(w * x for (b, w), x in zip(election.cast, loads, strict=True) if candidate in b)
    return Fraction(1 + carried, weight) if weight else float("inf")


def shared(election, loads, candidate):
    load = new_load(election, loads, candidate)
    return tuple(
        load if candidate in b else x for (b, _), x in zip(election.cast, loads, strict=True)
    )


def seqphragmen(election):
    return greedy(
        election,
        lambda elected, loads: top(election, elected, lambda c: -new_load(election, loads, c)),
        lambda loads, candidate: shared(election, loads, candidate),
        (0,) * len(election.cast),
    )


def equal_shares(election, completion, money=None):
    budget, cast = Fraction(money or election.seats, election.n), election.cast

    def price(spent, candidate):
        purses = sorted(
            (budget - x, w) for (b, w), x in zip(cast, spent, strict=True) if candidate in b
        )
        for i, (left, _) in enumerate(purses):
            each = (1 - sum(x * w for x, w in purses[:i])) / Fraction(sum(w for _, w in purses[i:]))
            if each <= left:
                return each
        return float("inf")

    @cache
    def finish(elected, spent, buying):
        rest = [c for c in range(election.candidates) if c not in elected]
        buying = buying and any(price(spent, c) < float("inf") for c in rest)
        if len(elected) == election.seats or not (buying or completion):
            return (tuple(sorted(elected)),)
        steps = []
        if buying:
            for c in top(election, elected, lambda c: -price(spent, c)):
                paid = (
                    x + price(spent, c) * (c in b) for (b, _), x in zip(cast, spent, strict=True)
                )
                steps.append((c, tuple(min(budget, x) for x in paid)))
        elif completion == "av":
            steps = [(c, spent) for c in top(election, elected, lambda c: approvals(election, c))]
        else:
            leaders = top(election, elected, lambda c: -new_load(election, spent, c))
            steps = [(c, shared(election, spent, c)) for c in leaders]
        return tuple(dict.fromkeys(w for c, x in steps for w in finish(elected | {c}, x, buying)))

    first, *others = finish(frozenset(), (0,) * len(cast), True)
    return [first, *sorted(others)]


def equal_shares_by_increments(election):
    if sum(approvals(election, c) > 0 for c in range(election.candidates)) < election.seats:
        return best(election, thiele_score(election, [1] * election.seats))
    money, first, winners = election.seats, None, set()
    while True:  # until every way of breaking the ties fills the seats
        ends = equal_shares(election, None, money)
        full = [committee for committee in ends if len(committee) == election.seats]
        first = first or (ends[0] if ends[0] in full else None)
        winners.update(full)
        if full == ends:
            return [first, *sorted(winners - {first})]
        money += 1


def supports(election, winners):
    """Each winner's support, least first: the set of least mean takes its voters and leaves."""
    cast, winners, found = election.cast, set(winners), []
    while winners:
        means = {
            s: Fraction(sum(w for b, w in cast if b & set(s)), len(s)) for s in subsets(winners)
        }
        lowest = min(means, key=means.get)
        found += [(means[lowest], winner) for winner in lowest]
        cast, winners = [(b, w) for b, w in cast if not b & set(lowest)], winners - set(lowest)
    return found


def optimal_phragmen(election, levels):
    def score(committee):
        positive = [support for support, _ in supports(election, committee) if support]
        return len(positive), positive[:levels]

    return best(election, score)


def maximin_support(election):
    def leaders(elected, _):
        return top(election, elected, lambda c: supports(election, elected | {c})[0][0])

    return greedy(election, leaders)


def phragmms(election):
    def insertion(elected, candidate):
        support = {winner: value for value, winner in supports(election, elected)}
        loads = [
            (w, max((1 / support[c] for c in b & elected), default=0))
            for b, w in election.cast
            if candidate in b
        ]
        shares = (
            Fraction(sum(w for w, _ in s), 1) / (1 + sum(w * x for w, x in s))
            for s in subsets(loads)
        )
        return max(shares, default=0)

    return greedy(
        election, lambda elected, _: top(election, elected, lambda c: insertion(elected, c))
    )


def _by_money(election, pay, start):
    def behind(money, c):
        return sum(w * max(x, 0) for (b, w), x in zip(election.cast, money, strict=True) if c in b)

    def leaders(elected, money):
        return top(election, elected, lambda c: behind(money, c))

    return greedy(
        election, leaders, lambda m, c: pay(m, c, behind(m, c)), (start,) * len(election.cast)
    )


def phragmen_enestroem(election):
    def pay(money, c, total):
        kept = max(0, 1 - Fraction(election.n, election.seats) / total) if total else 0
        return tuple(
            x * kept if c in b else x for (b, _), x in zip(election.cast, money, strict=True)
        )

    return _by_money(election, pay, Fraction(1))


def consensus(election):
    def pay(money, c, _):
        payers = [w * (c in b and x > 0) for (b, w), x in zip(election.cast, money, strict=True)]
        part = Fraction(election.n, sum(payers) or 1)
        return tuple(x + 1 - part * (pays > 0) for x, pays in zip(money, payers, strict=True))

    return _by_money(election, pay, 1)


def greedy_monroe(election):
    share, extras = divmod(election.n, election.seats)
    quotas = [share + (seat < extras) for seat in range(election.seats)]
    return by_quotas(election, election.cast, quotas)


def eph(election, hugo=False):
    left = set(range(election.candidates))
    while len(left) > election.seats:
        split = {
            c: sum(Fraction(w, len(b & left)) for b, w in election.cast if c in b) for c in left
        }
        at_risk = [c for c in left if split[c] <= sorted(split.values())[1]]
        fewest = min(approvals(election, c) for c in at_risk)
        weakest = {c for c in at_risk if approvals(election, c) == fewest}
        if hugo:
            weakest = {c for c in weakest if split[c] == min(map(split.get, weakest))}
        if len(left - weakest) < election.seats:
            return [c for c in election.committees if left - weakest <= set(c) <= left]
        left -= weakest
    return [tuple(sorted(left))]


def local_search_pav(election):
    score = thiele_score(election, harmonic(election))

    def ends(committee):
        near = [c for c in election.committees if len(set(c) - set(committee)) == 1]
        swaps = best(election, score, near)
        if (
            swaps
            and (score(set(swaps[0])) - score(set(committee))) * election.seats**2 >= election.n
        ):
            return [end for swapped in swaps for end in ends(swapped)]
        return [committee]

    starts = sequential_thiele(election, harmonic(election))
    first, *others = dict.fromkeys(end for start in starts for end in ends(start))
    return [first, *sorted(others)]


def gjcr(election):
    def claim(elected, c):
        for level in range(election.seats, 0, -1):
            group = sum(w for b, w in election.cast if c in b and len(b & elected) < level)
            if group * election.seats >= level * election.n:
                return level, group
        return 0, approvals(election, c)

    return greedy(election, lambda elected, _: top(election, elected, lambda c: claim(elected, c)))


def greedy_cohesive(election):
    k, everyone = election.seats, range(election.candidates)

    @cache
    def finish(elected, cast):
        for each in range(k, 0, -1) if len(elected) < k else ():
            for size in range(each, k + 1):
                ends = []
                for chosen in map(frozenset, combinations(everyone, size)):
                    rest = tuple((b, w) for b, w in cast if len(b & chosen) < each)
                    if (sum(w for _, w in cast) - sum(w for _, w in rest)) * k >= size * election.n:
                        ends += finish(elected | chosen, rest)
                if ends:
                    return tuple(dict.fromkeys(ends))
        completions = [c for c in election.committees if elected <= set(c)]
        return tuple(best(election, thiele_score(election, [1] * k), completions))

    first, *others = finish(frozenset(), tuple(election.cast))
    return [first, *sorted(others)]
