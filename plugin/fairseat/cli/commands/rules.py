"""`fairseat rules`."""

from typing import Annotated

from typer import Option

from fairseat.cli import listing, options, responses, terminal
from fairseat.cli.backend import working
from fairseat.cli.connection import Connection, connecting
from fairseat.cli.status import Status
from fairseat_api import InputError

Markdown = Annotated[bool, Option("--markdown", help="Print tables in Markdown.")]


@connecting
def rules(
    markdown: Markdown = False, json: options.Json = False, *, connection: Connection
) -> Status:
    """List the rules and axioms, with their parameters and sources."""
    if markdown and json:
        raise InputError("give --markdown or --json, not both")
    with working(connection) as backend:
        catalogue = backend.catalogue()
    for problem in catalogue.problems:
        terminal.tell("Warning", problem)
    if json:
        responses.show(catalogue)
    elif markdown:
        terminal.show(listing.markdown(catalogue))
    else:
        terminal.show_blocks(*listing.blocks(catalogue))
    return Status.DONE
