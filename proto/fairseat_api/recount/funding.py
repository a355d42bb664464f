"""What makes some voters a witness against the funding of projects."""

from fractions import Fraction

from fairseat_api.model.funding import FundingReport, FundingWitness
from fairseat_api.model.profile import Profile
from fairseat_api.model.report import Verdict


def recounts(profile: Profile, report: FundingReport) -> bool:
    """The costs and the budget are those that the report states."""
    everyone = range(len(profile.candidates))
    return (
        len(report.costs) == len(everyone)
        and list(report.funded) == [project for project in everyone if project in report.funded]
        and all(
            (finding.verdict == Verdict.VIOLATED) == (finding.witness is not None)
            and (not finding.witness or _wrongs(profile, report, finding.axiom.id, finding.witness))
            for finding in report.findings
        )
    )


def _wrongs(profile: Profile, report: FundingReport, axiom: str, witness: FundingWitness) -> bool:
    members, funded = set(witness.ballots), set(report.funded)
    if not members or not all(
        0 <= i < len(profile.ballots) and profile.weights[i] for i in members
    ):
        return False
    group = {profile.ballots[i] for i in members}
    if witness.project in funded or not all(witness.project in ballot for ballot in group):
        return False
    weight, cost = sum(profile.weights[i] for i in members), report.costs[witness.project]
    got = {frozenset(funded.intersection(ballot)) for ballot in group}
    has = max(sum(report.costs[project] for project in projects) for projects in got)
    share, left = (
        report.budget * Fraction(weight, profile.total_weight),
        report.budget - report.spent,
    )
    wronged, entitled = {
        "jr": (cost <= share and not any(got), share),
        "ejr+": (has + cost <= share, share),
        "exhaustive": (cost <= left, left),
    }.get(axiom, (False, 0))
    return wronged and (witness.weight, witness.entitled, witness.has) == (weight, entitled, has)
