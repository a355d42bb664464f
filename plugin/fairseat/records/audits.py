"""Rechecks a record's audit: the verdicts afresh, and the evidence by `verify`."""

from dataclasses import replace
from itertools import zip_longest

from fairseat.records.recount import Recount
from fairseat_api import AuditRequest, Finding, InputError, Report, Verdict, verify
from fairseat_api.text.wording import counted, label, number
from fairseat_server import engine


def recheck_audit(recount: Recount, stated: Report, *, with_evidence: bool) -> None:
    """Evidence points to ballots by their places, so it means nothing for any other ballots."""
    axioms = [finding.axiom for finding in stated.findings]
    request = AuditRequest.of(
        recount.profile, stated.committee, axioms, seats=stated.seats, time_limit=recount.remaining
    )
    fresh = engine.audit(request, on_progress=recount.on_progress)
    if len(fresh.findings) != len(stated.findings):
        raise InputError("each finding must be on one axiom, and no two on the same")
    served = zip_longest(stated.distribution, fresh.distribution, fillvalue=0)
    for winners, (old, new) in enumerate(served):
        if old != new:
            recount.differs(f"Voters with {counted(winners, 'winner')}", f"{old:,}", f"{new:,}")
    for recorded, found in zip(stated.findings, fresh.findings, strict=True):
        # The recount has read the axiom's parameters, which a record holds as text.
        finding = replace(recorded, axiom=found.axiom)
        proved = with_evidence and _is_proved(recount, fresh, finding, found)
        _check_verdict(recount, finding, found, proved)


def _check_verdict(recount: Recount, stated: Finding, found: Finding, proved: bool) -> None:
    axiom = label(found.axiom)
    if stated.verdict == Verdict.UNDECIDED:
        recount.notes.append(f"The record leaves {axiom} undecided; the recount: {found.verdict}.")
    elif found.verdict == Verdict.UNDECIDED:
        if not proved:
            claim = "holds" if stated.verdict == Verdict.HOLDS else "is violated"
            recount.leaves_open(f"whether {axiom} {claim}")
    elif stated.verdict != found.verdict:
        recount.differs(axiom, stated.verdict, found.verdict)


def _is_proved(recount: Recount, fresh: Report, stated: Finding, found: Finding) -> bool:
    """Check a finding's evidence, and say whether that settles its verdict with no search."""
    axiom, closeness = label(found.axiom), stated.closeness

    def recounts(finding: Finding) -> bool:
        return verify(recount.profile, replace(fresh, findings=(finding,), distribution=()))

    if closeness is not None and found.closeness is not None and closeness != found.closeness:
        what = f"{axiom}, the closest group's share of the weight needed"
        recount.differs(what, number(closeness), number(found.closeness))
    elif stated.closest and not recounts(replace(stated, verdict=Verdict.UNDECIDED, witness=None)):
        recount.differences.append(f"{axiom}: the record's closest group does not recount.")
    if not (recounts(replace(stated, closest=None, closeness=None)) and _fits(stated, fresh)):
        witnessed = stated.witness or stated.verdict == Verdict.VIOLATED
        evidence = "witness" if witnessed else "certificate"
        recount.differences.append(f"{axiom}: the record's {evidence} does not bear it out.")
        return False
    if stated.axiom.id.endswith("priceability"):
        return stated.exact
    return stated.witness is not None or stated.axiom.id == "perfect"


def _fits(finding: Finding, report: Report) -> bool:
    """Check the figures of a witness that its proof has no need of, and `verify` passes over."""
    witness = finding.witness
    if witness is None or finding.axiom.id != "perfect":
        return True
    owed = -(-witness.weight * report.seats // report.total_weight)
    return witness.deserves == owed and not witness.candidates
