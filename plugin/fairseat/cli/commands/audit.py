"""`fairseat audit`."""

import re
from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from fairseat import front
from fairseat.cli import findings, listing, naming, options, responses, terminal, views
from fairseat.cli.backend import working
from fairseat.cli.connection import Connection, connecting
from fairseat.cli.status import Status
from fairseat_api import Report, Verdict
from fairseat_api.requests import ALL_AXIOMS, DEFAULT_AXIOMS, DEFAULT_TIME_LIMIT

# A comma before a number belongs to a parameter's list.
_BEFORE_AN_ID = re.compile(r",(?=\s*[A-Za-z])")

Members = Annotated[
    list[str],
    Option(
        metavar="LIST", help="Names, or indices from 0: comma-separated, or the option repeated."
    ),
]
Axioms = Annotated[
    list[str] | None,
    Option(
        metavar="LIST",
        help=f"Axioms with any parameters, as in ejr:level=2, or {ALL_AXIOMS}. "
        f"By default {','.join(DEFAULT_AXIOMS)}.",
    ),
]
Quota = Annotated[
    str | None,
    Option(
        metavar="hare|droop|N",
        help="The weight that deserves a seat, for the axioms that have a quota. By default hare.",
    ),
]
Seats = Annotated[
    int | None,
    Option("--seats", "-k", metavar="N", help="The number of seats, if some were left empty."),
]


class WithAxioms(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return f"{super().get_help(ctx)}\n\n{listing.brief('Axioms', front.catalogue().axioms)}"


@connecting
def audit(
    file: options.File,
    committee: Members,
    by: options.Naming = None,
    axiom: Axioms = None,
    quota: Quota = None,
    seats: Seats = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    format: options.Format = None,
    encoding: options.Encoding = None,
    categories: options.Categories = None,
    top_ranks: options.TopRanks = None,
    weights: options.Weights = None,
    json: options.Json = False,
    *,
    connection: Connection,
) -> Status:
    """Check a committee against axioms, and show whom it fails."""
    profile = options.read(file, format, encoding, categories, top_ranks, weights)
    members = naming.find(committee, profile.candidates, by, "committee")
    axioms = [entry for value in axiom or DEFAULT_AXIOMS for entry in _BEFORE_AN_ID.split(value)]
    with working(connection) as backend:
        report = backend.audit(
            profile, members, axioms, seats=seats, quota=quota, time_limit=time_limit
        )
    if json:
        responses.show(report)
    else:
        terminal.show_blocks(
            views.title("Audit", profile, report.seats),
            views.members(profile, report.committee, "Member"),
            findings.verdicts(report),
            findings.evidence(report),
            findings.distribution(report),
            findings.closest_groups(report),
        )
    return _status(report)


def _status(report: Report) -> Status:
    verdicts = {finding.verdict for finding in report.findings}
    if Verdict.VIOLATED in verdicts:
        return Status.VIOLATED
    return Status.OUT_OF_TIME if Verdict.UNDECIDED in verdicts else Status.DONE
