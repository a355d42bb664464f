"""Gathers all that a page says about one committee."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fairseat.report import choosing, fairness, runners_up, ties
from fairseat.report.swaps import best_swaps, scoring
from fairseat.report.tables import Table
from fairseat.report.tally import Tally
from fairseat_api import Catalogue, Outcome, Profile, Report, TieBreak
from fairseat_api.text.wording import counted, number


@dataclass(frozen=True)
class Account:
    tally: Tally
    seats: int
    winners: list[Table]
    losers: Table
    report: Report | None
    checks: list[fairness.Check]
    outcome: Outcome | None = None
    rule: str = ""
    method: str = ""
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    tie: ties.Ties | None = None


def of_audit(profile: Profile, report: Report, catalogue: Catalogue) -> Account:
    tally = Tally(profile, report.committee)
    checks = list(fairness.checks(profile, report, catalogue))
    losers = runners_up.by_support(tally)
    return Account(tally, report.seats, choosing.tables(tally, None, None), losers, report, checks)


def of_election(
    profile: Profile,
    outcome: Outcome,
    report: Report | None,
    catalogue: Catalogue,
    tie_break: TieBreak | None,
) -> Account:
    tally = Tally(profile, outcome.committee)
    explanation = scoring(tally, outcome)
    swaps = best_swaps(explanation, tally.losers[: runners_up.MOST]) if explanation else {}
    score_decides = not (explanation and explanation.scoring.caveat)
    if explanation and swaps:
        losers = runners_up.by_swap(tally, explanation, swaps)
    else:
        losers = runners_up.by_round(tally, outcome)
    rule = outcome.rule
    entry = next((entry for entry in catalogue.rules if entry.id == rule.id), None)
    name = entry.name if entry else str(rule)
    return Account(
        tally,
        outcome.seats,
        choosing.tables(tally, outcome, explanation),
        losers,
        report,
        list(fairness.checks(profile, report, catalogue)) if report else [],
        outcome,
        rule=f"{name} ({rule})" if entry and rule.parameters else name,
        method=entry.description or entry.summary if entry else "",
        remarks=list(choosing.remarks(tally, outcome, score_decides)),
        doubts=list(_doubts(outcome)),
        tie=ties.explain(outcome, swaps if score_decides else {}, tie_break),
    )


def _doubts(outcome: Outcome) -> Iterator[str]:
    if outcome.proven:
        return
    yield "Time ran out before the count was finished, and a longer count may elect others."
    if outcome.bound is not None and outcome.bound == outcome.score:
        yield "The score is the best possible, but ties were not settled."
    elif outcome.bound is not None and outcome.score is not None:
        yield (
            f"This committee scores {number(outcome.score)}, and no committee has a better score "
            f"than {number(outcome.bound)}."
        )
    if outcome.rounds:
        yield f"The count stopped after {counted(len(outcome.rounds), 'round')}."
