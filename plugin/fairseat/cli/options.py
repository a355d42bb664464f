"""The options that several commands share."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from fairseat.cli import progress, terminal
from fairseat.cli.naming import By
from fairseat_api import Profile

if TYPE_CHECKING:
    from fairseat.formats.reading import Reading

OPTION_FOR_FIELD = {
    "address": "--server",
    "allow_plaintext_token": "--allow-plaintext-token",
    "axiom": "--axiom",
    "axioms": "--axiom",
    "committee": "--committee",
    "listen": "--listen",
    "max_committees": "--max-committees",
    "output": "--output",
    "quota": "--quota",
    "retries": "--retries",
    "rule": "--rule",
    "seats": "--seats",
    "seed": "--seed",
    "tie_order": "--tie-order",
    "tie_seed": "--tie-seed",
    "time_limit": "--time-limit",
    "timeout": "--timeout",
    "tls_ca": "--tls-ca",
    "tls_cert": "--tls-cert",
    "tls_key": "--tls-key",
    "token": "FAIRSEAT_CLIENT_TOKEN",
    "token_file": "--token-file",
}
"""Where on the command line the field that an `InputError` blames was given."""

File = Annotated[
    str,
    Argument(
        metavar="FILE",
        help="Ballots: PrefLib (.cat .soc .soi .toc .toi), Pabulib (.pb), .abc.yaml or .json. "
        "A path, an https address, or a member of a zip, as in set.zip/a.cat.",
    ),
]
Format = Annotated[
    str | None, Option(metavar="ENDING", help="The file's format, if its name does not tell.")
]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The file's text encoding, if it is misdetected.")
]
Categories = Annotated[
    list[str] | None,
    Option(
        metavar="LIST",
        help="The categories of a .cat file that count as approval, by name or by number from 1. "
        "By default the first.",
    ),
]
TopRanks = Annotated[
    int | None, Option(metavar="N", help="How many top ranks of a ranking count as approval.")
]
Weights = Annotated[
    str | None, Option(metavar="FILE", help="The .dat file with the stakes of a .cat's voters.")
]
Seats = Annotated[int, Option("--seats", "-k", metavar="N", help="How many to elect.")]
RuleId = Annotated[
    str,
    Option("--rule", metavar="ID", help="A rule with any parameters, as in thiele:weights=1,1/4."),
]
AxiomId = Annotated[
    str, Option("--axiom", metavar="ID", help="An axiom with any parameters, as in jr:quota=droop.")
]
Naming = Annotated[
    By | None, Option(help="Read listed candidates only as names, or only as indices from 0.")
]
TimeLimit = Annotated[
    float, Option(metavar="SECONDS", help="When to give up on a proof; inf for never.")
]
Json = Annotated[bool, Option("--json", help="Print the response in protobuf's JSON form.")]


def read(
    file: File,
    format: Format,
    encoding: Encoding,
    categories: Categories,
    top_ranks: TopRanks,
    weights: Weights,
) -> Profile:
    """Load the ballots, and pass on the reader's notes."""
    return reading(file, format, encoding, categories, top_ranks, weights).profile


def reading(
    file: File,
    format: Format,
    encoding: Encoding,
    categories: Categories,
    top_ranks: TopRanks,
    weights: Weights,
) -> "Reading":
    """As `read`, and also give what the file holds beyond the profile."""
    from fairseat.formats.loading import read_at
    from fairseat.formats.options import checked_options

    chosen = [category for value in categories or () for category in value.split(",")]
    with progress.showing("Reading the ballots"):
        result = read_at(file, checked_options(format, encoding, chosen, top_ranks), weights)
    for note in result.profile.notes:
        terminal.tell("Note", note)
    return result
