"""Recounts the evidence in a report from the ballots. It shares no code with the search."""

from fairseat_api.profile import Profile
from fairseat_api.report import Finding, Report, Verdict


def verify(profile: Profile, report: Report) -> bool:
    """True if the report is about this profile and every violation in it recounts."""
    winners = set(report.committee)
    return (
        (report.candidates, report.total_weight) == (profile.candidates, profile.total_weight)
        and winners <= set(range(len(profile.candidates)))
        and len(winners) == len(report.committee) <= report.seats
        and all(_recounts(profile, report, finding) for finding in report.findings)
    )


def _recounts(profile: Profile, report: Report, finding: Finding) -> bool:
    witness = finding.witness
    if witness is None or finding.verdict != Verdict.VIOLATED:
        return witness is None and finding.verdict != Verdict.VIOLATED
    members = set(witness.ballots)
    if not members or not all(0 <= i < len(profile.weights) for i in members):
        return False
    group = [set(profile.ballots[i]) for i in members]
    winners, shared, level = set(report.committee), set(witness.candidates), witness.deserves
    best_served = max(len(ballot & winners) for ballot in group)
    between_them = len(set().union(*group) & winners)
    cohesive, has = {
        "jr": (level == 1 and len(shared) >= 1, best_served),
        "ejr": (len(shared) >= level, best_served),
        "pjr": (len(shared) >= level, between_them),
        "ejr+": (bool(shared - winners), best_served),
    }.get(finding.axiom.id, (False, 0))
    return (
        cohesive
        and level == finding.axiom.parameters.get("level", level)
        and all(shared <= ballot for ballot in group)
        and witness.weight == sum(profile.weights[i] for i in members)
        and witness.weight * report.seats >= level * profile.total_weight
        and witness.has == has < level
    )
