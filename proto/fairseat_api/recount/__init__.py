"""Recounts the evidence in a report from the ballots. It uses none of the search's code."""

from collections import Counter
from fractions import Fraction

from fairseat_api.model.errors import InputError
from fairseat_api.model.funding import FundingReport
from fairseat_api.model.preflib import ProfileLike, as_profile
from fairseat_api.model.profile import Profile
from fairseat_api.model.report import Finding, Report, Verdict
from fairseat_api.model.terms import Scrutiny
from fairseat_api.recount.certificates import is_perfect, is_price_system, refutes_prices
from fairseat_api.recount.funding import recounts
from fairseat_api.recount.groups import has_claim, is_violation, quota_of

_PRICED = ("priceability", "stable-priceability")


def verify(profile: ProfileLike, report: Report | FundingReport) -> bool:
    """True if the report is about this profile, and all its witnesses and certificates recount.

    A verdict that is marked inexact has no evidence, and so does not recount.
    """
    profile = as_profile(profile)
    if report.candidates != profile.candidates:
        return False
    try:
        scrutiny = Scrutiny.of(profile, report.terms and report.terms.by_index(profile))
    except InputError:
        return False
    if report.total_weight != scrutiny.profile.total_weight:
        return False
    if isinstance(report, FundingReport):
        return recounts(scrutiny.profile, report)
    committees = (report.committee, *filter(None, (f.alternative for f in report.findings)))
    is_allowed = not any(any(scrutiny.breaches(committee)) for committee in committees)
    return is_allowed and _holds_up(scrutiny.profile, report)


def _holds_up(profile: Profile, report: Report) -> bool:
    winners = set(report.committee)
    served: Counter[int] = Counter()
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        served[len(winners.intersection(ballot))] += weight
    return (
        winners <= set(range(len(profile.candidates)))
        and len(winners) == len(report.committee) <= report.seats
        and (not report.distribution or Counter(dict(enumerate(report.distribution))) == served)
        and all(_recounts(profile, report, finding) for finding in report.findings)
        and all(_is_as_close(profile, report, finding) for finding in report.findings)
    )


def _recounts(profile: Profile, report: Report, finding: Finding) -> bool:
    id, witness, prices = finding.axiom.id, finding.witness, finding.prices
    stable = id == "stable-priceability"
    holds = finding.verdict == Verdict.HOLDS
    if (prices and not (holds and id in _PRICED)) or (
        finding.assignment and not (holds and id == "perfect")
    ):
        return False
    if finding.verdict == Verdict.UNDECIDED:
        return witness is None
    if not finding.exact:
        return False
    if finding.verdict == Verdict.VIOLATED:
        if witness is not None and id in _PRICED:
            return refutes_prices(profile, report.committee, witness.multipliers, stable)
        return witness is not None and is_violation(profile, report, finding.axiom, witness)
    if witness or (
        finding.closest and is_violation(profile, report, finding.axiom, finding.closest)
    ):
        return False
    if id in _PRICED:
        return prices is not None and is_price_system(profile, report.committee, prices, stable)
    return id != "perfect" or is_perfect(profile, report, finding.assignment)


def _is_as_close(profile: Profile, report: Report, finding: Finding) -> bool:
    closest = finding.closest
    if closest is None:
        return not finding.closeness
    needed = closest.deserves * quota_of(profile, report, finding.axiom)
    return (
        has_claim(profile, report, finding.axiom, closest)
        and finding.closeness == Fraction(closest.weight) / needed
    )
