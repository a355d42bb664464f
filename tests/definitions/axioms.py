"""The axioms. Each says whether a committee provides it, by trying every group of ballots."""

from itertools import combinations


def subsets(items):
    items = list(items)
    return (chosen for size in range(1, len(items) + 1) for chosen in combinations(items, size))


def claims(election):
    """(ballots, shared candidates, level) for every group and every level that it deserves."""
    for group in subsets(election.cast):
        ballots, weight = [ballot for ballot, _ in group], sum(w for _, w in group)
        for level in range(1, election.seats + 1):
            if weight * election.seats >= level * election.n:
                yield ballots, frozenset.intersection(*ballots), level


def ejr(election, committee, level=None):
    return all(
        any(len(ballot & committee) >= seats for ballot in ballots)
        for ballots, shared, seats in claims(election)
        if len(shared) >= seats and level in (None, seats)
    )


def jr(election, committee):
    return ejr(election, committee, level=1)


def pjr(election, committee):
    return all(
        len(frozenset.union(*ballots) & committee) >= seats
        for ballots, shared, seats in claims(election)
        if len(shared) >= seats
    )


def ejr_plus(election, committee):
    return all(
        any(len(ballot & committee) >= seats for ballot in ballots)
        for ballots, shared, seats in claims(election)
        if shared - committee
    )


BY_ID = {"jr": jr, "pjr": pjr, "ejr": ejr, "ejr+": ejr_plus}
