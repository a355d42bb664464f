"""`fairseat elect`."""

from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from fairseat import front
from fairseat.cli import listing, naming, options, record, responses, terminal, views
from fairseat.cli.backend import working
from fairseat.cli.connection import Connection, connecting
from fairseat.cli.status import Status
from fairseat_api import Outcome, Report, TieBreak, Verdict
from fairseat_api.requests import DEFAULT_RULE, DEFAULT_TIME_LIMIT

AXIOMS = ("jr", "ejr")

MaxCommittees = Annotated[int, Option(metavar="N", help="List up to so many tied committees.")]
TieBreaking = Annotated[
    TieBreak,
    Option(
        case_sensitive=False,
        help="Take the first winner in the tie order, any winner, or the first that provides JR.",
    ),
]
TieOrder = Annotated[
    list[str] | None,
    Option(metavar="LIST", help="Candidates that ties favour. The rest follow in file order."),
]
TieSeed = Annotated[int | None, Option(metavar="N", help="Draw the tie order with this seed.")]
Rounds = Annotated[
    bool,
    Option("--rounds", help="Show each round of a sequential rule, and any loads or payments."),
]
Ranking = Annotated[bool, Option("--ranking", help="Rank all candidates too, if the rule can.")]


class WithRules(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return f"{super().get_help(ctx)}\n\n{listing.brief('Rules', front.catalogue().rules)}"


@connecting
def elect(
    file: options.File,
    seats: options.Seats,
    rule: options.RuleId = DEFAULT_RULE,
    max_committees: MaxCommittees = 1,
    tie_break: TieBreaking = TieBreak.FIRST,
    tie_order: TieOrder = None,
    tie_seed: TieSeed = None,
    by: options.Naming = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    format: options.Format = None,
    encoding: options.Encoding = None,
    categories: options.Categories = None,
    top_ranks: options.TopRanks = None,
    weights: options.Weights = None,
    rounds: Rounds = False,
    ranking: Ranking = False,
    json: options.Json = False,
    *,
    connection: Connection,
) -> Status:
    """Elect a committee, and say whether it provides JR and EJR."""
    profile = options.read(file, format, encoding, categories, top_ranks, weights)
    favoured = naming.find(tie_order or (), profile.candidates, by, "tie_order")
    with working(connection) as backend:
        outcome = backend.elect(
            profile,
            seats,
            rule,
            max_committees=max_committees,
            tie_break=tie_break,
            tie_order=favoured,
            tie_seed=tie_seed,
            ranking=ranking,
            time_limit=time_limit,
        )
        report = backend.audit(
            profile, outcome.committee, AXIOMS, seats=seats, time_limit=time_limit
        )
        entry = backend.listed_rule(outcome.rule.id)
    if json:
        responses.show(outcome, report)
    else:
        if rounds and outcome.committee and not outcome.rounds:
            terminal.tell("Note", f"{outcome.rule.id} does not elect in rounds")
        terminal.show_blocks(
            views.title(listing.rule_name(outcome.rule, entry), profile, seats),
            views.members(profile, outcome.committee, "Winner"),
            views.ranking(profile, outcome),
            *(record.blocks(profile, outcome) if rounds else ()),
            views.summary(outcome, report),
            views.tied_committees(outcome),
        )
    return _status(outcome, report, max_committees)


def _status(outcome: Outcome, report: Report, max_committees: int) -> Status:
    """A violation is no failure here: the count that was asked for is done."""
    listed = outcome.complete or len(outcome.committees) == max_committees
    decided = all(finding.verdict != Verdict.UNDECIDED for finding in report.findings)
    return Status.DONE if outcome.proven and listed and decided else Status.OUT_OF_TIME
