"""What makes a group of voters a witness against each axiom."""

from fractions import Fraction

from fairseat_api.model.choices import Axiom
from fairseat_api.model.numbers import exact
from fairseat_api.model.profile import Profile
from fairseat_api.model.report import Report, Witness


def is_violation(profile: Profile, report: Report, axiom: Axiom, witness: Witness) -> bool:
    if not has_claim(profile, report, axiom, witness):
        return False
    n, k, winners = profile.total_weight, report.seats, set(report.committee)
    if axiom.id == "perfect":
        return (n % k != 0 and profile.weight_scale == 1) or witness.weight * k > witness.has * n
    if axiom.id == "pareto":
        return all(
            len(set(ballot).intersection(witness.candidates)) >= len(winners.intersection(ballot))
            for ballot, weight in zip(profile.ballots, profile.weights, strict=True)
            if weight
        )
    needed = witness.deserves * quota_of(profile, report, axiom)
    droop = axiom.parameters.get("quota") == "droop"
    return witness.weight > needed if droop else witness.weight >= needed


def has_claim(profile: Profile, report: Report, axiom: Axiom, witness: Witness) -> bool:
    """Whether the group is as it is described, and would be wronged if it were large enough."""
    members, wanted, level = set(witness.ballots), set(witness.candidates), witness.deserves
    if not members or not all(
        0 <= i < len(profile.weights) and profile.weights[i] for i in members
    ):
        return False
    winners = set(report.committee)
    group = [set(profile.ballots[i]) for i in members]
    shared, served = set.intersection(*group), [len(ballot & winners) for ballot in group]
    between_them = len(set.union(*group) & winners)
    offered = [len(ballot & wanted) for ballot in group]
    all_gain = all(new > old for new, old in zip(offered, served, strict=True))
    one_seat = level == 1 and set() < wanted <= shared
    cohesive = wanted <= shared and len(wanted) >= level
    behind_loser = wanted <= shared and not wanted <= winners
    wronged, has = {
        "jr": (one_seat and max(served) == 0, max(served)),
        "semi-strong-jr": (one_seat and min(served) == 0, min(served)),
        "strong-jr": (one_seat and not shared & winners, len(shared & winners)),
        "pjr": (cohesive and between_them < level, between_them),
        "ejr": (cohesive and max(served) < level, max(served)),
        "pjr+": (behind_loser and between_them < level, between_them),
        "ejr+": (behind_loser and max(served) < level, max(served)),
        "fjr": (len(wanted) <= level and min(offered) > max(served), max(served)),
        "core": (len(wanted) <= level and all_gain, max(served)),
        "pareto": (len(wanted) <= level and all_gain, max(served)),
        "perfect": (True, between_them),
    }.get(axiom.id, (False, 0))
    return (
        wronged
        and witness.has == has
        and witness.weight == sum(profile.weights[i] for i in members)
        and level == axiom.parameters.get("level", level)
        and level <= report.seats
        and wanted <= set(range(len(profile.candidates)))
    )


def quota_of(profile: Profile, report: Report, axiom: Axiom) -> Fraction:
    """The weight behind one seat, which a group must reach, or with Droop's quota pass."""
    match axiom.parameters.get("quota", "hare"):
        case "hare":
            return Fraction(profile.total_weight, report.seats)
        case "droop":
            return Fraction(profile.total_weight, report.seats + 1)
        case number:
            return exact(number, "the quota") * profile.weight_scale
