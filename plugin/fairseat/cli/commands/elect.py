"""`fairseat elect`."""

from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from fairseat import front
from fairseat.cli.backend import working
from fairseat.cli.options import common, naming
from fairseat.cli.options.ballot_file import Reader
from fairseat.cli.options.connection import Connection
from fairseat.cli.options.groups import grouped
from fairseat.cli.options.outputs import Outputs
from fairseat.cli.status import Status
from fairseat.cli.views import counts, listing, parts, responses, terminal
from fairseat_api import Outcome, Report, TieBreak
from fairseat_api.model.requests import DEFAULT_RULE, DEFAULT_TIME_LIMIT

AXIOMS = ("jr", "ejr")

MaxCommittees = Annotated[int, Option(metavar="N", help="List up to so many tied committees.")]
Rounds = Annotated[
    bool,
    Option("--rounds", help="Show each round of a sequential rule, and any loads or payments."),
]
Ranking = Annotated[bool, Option("--ranking", help="Rank all candidates too, if the rule can.")]


class WithRules(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return f"{super().get_help(ctx)}\n\n{listing.brief('Rules', front.catalogue().rules)}"


@grouped
def elect(
    file: common.File,
    seats: common.Seats,
    rule: common.RuleId = DEFAULT_RULE,
    max_committees: MaxCommittees = 1,
    tie_break: common.TieBreaking = TieBreak.FIRST,
    tie_order: common.TieOrder = None,
    tie_seed: common.TieSeed = None,
    by: common.Naming = None,
    time_limit: common.TimeLimit = DEFAULT_TIME_LIMIT,
    rounds: Rounds = False,
    ranking: Ranking = False,
    *,
    outputs: Outputs,
    reader: Reader,
    connection: Connection,
) -> Status:
    """Elect a committee, and say whether it provides JR and EJR."""
    profile = reader.profile(file)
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
    outputs.save(reader, profile, report, outcome)
    if outputs.json:
        responses.show(outcome, report)
    else:
        if rounds and outcome.committee and not outcome.rounds:
            terminal.tell("Note", f"{outcome.rule.id} does not elect in rounds")
        terminal.show_blocks(
            parts.title(listing.rule_name(outcome.rule, entry), profile, seats),
            parts.members(profile, outcome.committee, "Winner"),
            parts.losers(profile, outcome.committee),
            parts.ranking(profile, outcome),
            *(counts.blocks(profile, outcome) if rounds else ()),
            parts.summary(outcome, report),
            parts.tied_committees(outcome),
        )
    return _status(outcome, report, max_committees)


def _status(outcome: Outcome, report: Report, max_committees: int) -> Status:
    """A violation is no failure here: the count that was asked for is done."""
    listed = outcome.complete or len(outcome.committees) == max_committees
    return Status.DONE if outcome.proven and listed and report.decided else Status.OUT_OF_TIME
