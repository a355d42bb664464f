"""`fairseat audit`."""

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
from fairseat.cli.views import findings, listing, parts, responses, terminal
from fairseat_api import Report, Verdict
from fairseat_api.model.requests import DEFAULT_AXIOMS, DEFAULT_TIME_LIMIT

Members = Annotated[
    list[str],
    Option(
        metavar="LIST", help="Names, or indices from 0: comma-separated, or the option repeated."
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


@grouped
def audit(
    file: common.File,
    committee: Members,
    by: common.Naming = None,
    axiom: common.Axioms = None,
    quota: Quota = None,
    seats: Seats = None,
    time_limit: common.TimeLimit = DEFAULT_TIME_LIMIT,
    *,
    outputs: Outputs,
    reader: Reader,
    connection: Connection,
) -> Status:
    """Check a committee against axioms, and show whom it fails."""
    profile = reader.profile(file)
    members = naming.find(committee, profile.candidates, by, "committee")
    axioms = common.choices(axiom or DEFAULT_AXIOMS)
    with working(connection) as backend:
        report = backend.audit(
            profile, members, axioms, seats=seats, quota=quota, time_limit=time_limit
        )
    outputs.save(reader, profile, report)
    if outputs.json:
        responses.show(report)
    else:
        terminal.show_blocks(
            parts.title("Audit", profile, report.seats),
            parts.members(profile, report.committee, "Member"),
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
