"""Recounts a backing, which is its own proof that none is more even."""

from fractions import Fraction

from fairseat_api.model.backing import Backing
from fairseat_api.model.profile import Profile


def is_balanced(profile: Profile, backing: Backing) -> bool:
    stated = dict(zip(backing.committee, backing.backings, strict=False))
    if not len(stated) == len(backing.committee) == len(backing.backings):
        return False
    rank = {amount: place for place, amount in enumerate(sorted(backing.backings))}
    ranks = {winner: rank[amount] for winner, amount in stated.items()}
    given, got = [Fraction(0)] * len(profile.ballots), dict.fromkeys(stated, Fraction(0))
    for ballot, winner, amount in backing.stakes:
        own = [c for c in profile.ballots[ballot] if c in ranks] if 0 <= ballot < len(given) else []
        if amount <= 0 or winner not in own or ranks[winner] > min(ranks[c] for c in own):
            return False
        given[ballot] += amount
        got[winner] += amount
    cast = zip(profile.ballots, profile.weights, strict=True)
    return got == stated and given == [w * any(c in ranks for c in ballot) for ballot, w in cast]
