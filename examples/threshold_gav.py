"""Tests the conjecture of Aziz et al. that threshold GAV can always break ties so as to provide
EJR, by following every tie and every choice of whom to remove. Prints Markdown.

    python examples/threshold_gav.py [--most N] [--random N]

An election here is a tuple with each candidate's set of supporters.
"""

import argparse
import math
import random
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, combinations, combinations_with_replacement, count, takewhile

from fairseat_server.engine.calls.counterexample import constructions
from fairseat_server.engine.calls.counterexample.draft import Draft

Voters = frozenset[int]
Election = tuple[Voters, ...]


def committees(election: Election, voters: int, seats: int) -> Iterator[Election]:
    """Where each way of counting ends. Candidates with the same supporters are not told apart."""
    quota, seen = -(-voters // seats), set()
    waiting = [((), frozenset(range(voters)))]
    while waiting:
        elected, remaining = waiting.pop()
        if len(elected) == seats:
            yield tuple(election[c] for c in elected)
            continue
        left = {election[c]: c for c in range(len(election)) if c not in elected}
        most = max(len(supporters & remaining) for supporters in left)
        for supporters, candidate in left.items():
            if len(support := supporters & remaining) == most:
                for removed in combinations(support, min(quota, most)):
                    state = tuple(sorted([*elected, candidate])), remaining.difference(removed)
                    waiting += [state] * (state not in seen)
                    seen.add(state)


def can_provide_ejr(election: Election, voters: int, seats: int) -> bool:
    @cache
    def has_no_claim(level: int, short: Voters) -> bool:
        groups = combinations(short, -(-level * voters // seats))
        return all(sum(s.issuperset(group) for s in election) < level for group in groups)

    for committee in committees(election, voters, seats):
        winners = [sum(voter in s for s in committee) for voter in range(voters)]
        if all(
            has_no_claim(level, frozenset(v for v in range(voters) if winners[v] < level))
            for level in range(1, seats + 1)
        ):
            return True
    return False


def of(draft: Draft) -> tuple[Election, int, int]:
    ballots = [ballot for ballot, weight in draft.cast for _ in range(weight)]
    supporters = (
        frozenset(v for v, ballot in enumerate(ballots) if c in ballot)
        for c in range(draft.candidates)
    )
    return tuple(supporters), len(ballots), draft.seats


def exhaustively(voters: int, seats: int, most: int) -> str:
    """Every election, for each number of candidates that has at most so many."""
    sets = [frozenset(s) for size in range(voters + 1) for s in combinations(range(voters), size)]
    fitting = takewhile(lambda m: m <= 12 and math.comb(len(sets) + m - 1, m) <= most, count(seats))
    if not (sizes := list(fitting)):
        return ""
    every = chain.from_iterable(combinations_with_replacement(sets, m) for m in sizes)
    return row(
        f"All with up to {sizes[-1]} candidates", ((e, voters, seats) for e in every), voters, seats
    )


def at_random(draw: random.Random) -> tuple[Election, int, int]:
    """Supporters number one to three quotas, where claims are tightest, and clones are common."""
    seats, quota = draw.randint(2, 7), draw.randint(1, 2)
    voters, election = seats * quota, []
    for _ in range(draw.randint(seats, 4 * seats)):
        size = min(voters, draw.randint(quota, 3 * quota))
        election += [frozenset(draw.sample(range(voters), size))] * draw.choice([1, 1, 2, 3])
    return tuple(election), voters, seats


def row(what: str, elections: Iterable[tuple[Election, int, int]], *sizes: object) -> str:
    verdicts = [can_provide_ejr(*election) for election in elections]
    cells = what, *sizes, f"{len(verdicts):,}", verdicts.count(False)
    return f"| {' | '.join(map(str, cells))} |\n"


def main() -> None:
    parser = argparse.ArgumentParser(description="Test the conjecture on threshold GAV.")
    parser.add_argument("--most", type=int, default=400_000, help="elections of one size to try")
    parser.add_argument("--random", type=int, default=50_000, help="random elections to try")
    arguments, draw = parser.parse_args(), random.Random(0)
    table = (
        "| Elections | Voters | Seats | Tried | Fail however ties fall |\n|---|--:|--:|--:|--:|\n"
    )
    for name, draft in {
        "A bloc and four others": constructions.against_threshold_gav_by_rounding(),
        "Three trios": constructions.against_threshold_gav_without_rounding(),
    }.items():
        table += row(name, [of(draft)], draft.voters, draft.seats)
    for voters, seats in [(2, 2), (3, 3), (4, 2), (4, 4), (5, 5), (6, 2), (6, 3)]:
        table += exhaustively(voters, seats, arguments.most)
    drawn = (at_random(draw) for _ in range(arguments.random))
    print(table + row("Random", drawn, "k or 2k", "2 to 7"), end="")


if __name__ == "__main__":
    main()
