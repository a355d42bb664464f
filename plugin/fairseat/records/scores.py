"""The score of a given committee, which need not be a winner."""

from fractions import Fraction

from fairseat import front
from fairseat_api import Committee, Profile, Rule, TieBreak

_BY_DISTANCE = ("minimaxav", "lexminimaxav", "minimaxav-approx")


def score_of(profile: Profile, rule: Rule, committee: Committee, seconds: float) -> Fraction | None:
    """For a rule that searches for the best score.

    But for the minimax rules, losers play no part in it. So it is the score of the election in
    which only the committee stands, where there is nothing to search.
    """
    places = {member: place for place, member in enumerate(committee)}
    kept = [[places[c] for c in ballot if c in places] for ballot in profile.ballots]
    if rule.id in _BY_DISTANCE:
        cast = zip(profile.ballots, kept, profile.weights, strict=True)
        unshared = (len(ballot) - 2 * len(shared) for ballot, shared, weight in cast if weight)
        return Fraction(len(committee) + max(unshared))
    alone = Profile.from_ballots(kept, len(committee), profile.weights)
    outcome = front.elect(alone, len(committee), rule, tie_break=TieBreak.ANY, time_limit=seconds)
    return outcome.score
