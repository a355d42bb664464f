"""Answers a request to audit a committee."""

from collections.abc import Callable

from fairseat_api import AuditRequest, Axiom, Finding, Progress, Report, Verdict
from fairseat_server.engine.axioms.case import Case, Judgement
from fairseat_server.engine.ballots import Ballots
from fairseat_server.engine.clock import Clock, OutOfTimeError
from fairseat_server.engine.registry import AXIOMS


def audit(
    request: AuditRequest,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Report:
    """Judge a committee by each axiom. Raises `CancelledError` soon after `cancelled()` is true."""
    clock = Clock(cancelled=cancelled, on_progress=on_progress).within(request.time_limit)
    profile, checks = request.profile, {}
    for i, choice in enumerate(request.axioms):
        declared = AXIOMS.find(choice.id, f"axioms[{i}].id")
        arguments = declared.arguments(choice, f"axioms[{i}]")
        checks[Axiom(declared.info.id, **arguments)] = declared.run, arguments
    findings = []
    for done, (axiom, (run, arguments)) in enumerate(checks.items()):
        clock.report(Progress(f"checking {axiom}", request.committee))
        share = clock.within(clock.remaining / (len(checks) - done))
        case = Case(Ballots.of(profile), request.committee, request.seats, share)
        try:
            judgement = run(case, **arguments)
        except OutOfTimeError:
            judgement = Judgement(Verdict.UNDECIDED, "ran out of time")
        findings.append(Finding(axiom, **vars(judgement)))
    return Report(
        profile.candidates, request.committee, request.seats, profile.total_weight, tuple(findings)
    )
