"""Between abcvoting's profiles and Fairseat's."""

from fractions import Fraction

from abcvoting import preferences

from fairseat_api import InputError, Profile
from fairseat_api.model.errors import quoted


def to_profile(profile: preferences.Profile | Profile) -> Profile:
    """The same candidates and voters, in order. A float weighs the decimal that it prints as."""
    if isinstance(profile, Profile):
        return profile
    if not isinstance(profile, preferences.Profile):
        raise InputError(f"expected an abcvoting Profile, not {quoted(profile)}", "profile")
    return Profile.from_ballots(
        [voter.approved for voter in profile],
        [str(name) for name in profile.cand_names],
        [voter.weight for voter in profile],
    )


def from_profile(profile: Profile) -> preferences.Profile:
    """A weighted voter for each ballot, except those of weight 0, which abcvoting refuses."""
    if not isinstance(profile, Profile):
        raise InputError(f"expected a Profile, not {quoted(profile)}", "profile")
    converted = preferences.Profile(len(profile.candidates), list(profile.candidates))
    scale = profile.weight_scale
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        if weight:
            unscaled = Fraction(weight, scale) if weight % scale else weight // scale
            converted.add_voter(preferences.Voter(ballot, unscaled))
    return converted
