"""Answers a request for a committee that provides an axiom."""

from collections.abc import Callable

from fairseat_api import Committee, FindRequest, Found, Progress, Verdict
from fairseat_server.engine.axioms.case import Case, Judgement
from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.calls.audit import Check, report
from fairseat_server.engine.clock import Clock, OutOfTimeError
from fairseat_server.engine.election import Election
from fairseat_server.engine.rules.monroe import MonroeSearch
from fairseat_server.engine.rules.thiele import proportional
from fairseat_server.engine.search.cuts import Cut, CutSearch


def find_committee(
    request: FindRequest,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Found:
    """Try the likely committees, then search the rest, with a cut for each violation seen."""
    clock = Clock.start(request.time_limit, cancelled, on_progress)
    ballots, seats = Ballots.of(request.profile), request.seats
    check = Check.of(request.axiom, ballots, seats, "axiom")
    judged: dict[Committee, Judgement] = {}

    def case(committee: Committee) -> Case:
        return Case(ballots, committee, seats, check.quota, clock, request.profile)

    def test(committee: Committee) -> list[Cut]:
        clock.report(Progress(f"checking committee {len(judged) + 1}", committee))
        judgement = judged[committee] = check.run(case(committee))
        if judgement.verdict == Verdict.UNDECIDED:
            raise OutOfTimeError
        return [] if judgement.remedy is None else [judgement.remedy]

    try:
        committee = _search(Election(ballots, seats, clock), check, test)
    except OutOfTimeError:
        return Found(check.axiom, seats, None, proven=False)
    if committee is None:
        return Found(check.axiom, seats, None, proven=True)
    judgement = judged[committee]
    return Found(check.axiom, seats, report(case(committee), {check: judgement}), proven=True)


def _search(
    election: Election, check: Check, test: Callable[[Committee], list[Cut]]
) -> Committee | None:
    ballots = election.ballots
    if check.axiom.id == "perfect" and ballots.total % election.seats == 0:
        monroe = MonroeSearch(election)
        found = monroe.reaching(ballots.total, monroe.fixed, 1)
        return found[0] if found and not test(found[0]) else None
    search = CutSearch(election, test, proportional(election))
    if search.best_value < 0:
        search.consider(ballots.clones.in_order(ballots.most_approved(election.seats)))
    found = [search.best] if search.best_value == 0 else search.reaching(0, search.fixed, 1)
    return found[0] if found else None
