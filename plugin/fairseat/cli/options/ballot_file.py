"""The options that say how to read a ballot file, declared once for all commands."""

import re
from dataclasses import dataclass, fields
from typing import Annotated

from typer import Option

from fairseat.cli.views import progress, terminal
from fairseat.formats.dispatch import Reading
from fairseat.formats.loading import read_at
from fairseat.formats.options import checked_options
from fairseat_api import InputError, Profile, ReadOptions
from fairseat_api.model.errors import quoted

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
Sheet = Annotated[
    str | None, Option(metavar="NAME", help="The sheet of a workbook that holds the ballots.")
]
Columns = Annotated[
    list[str] | None,
    Option(
        metavar="NAME",
        help="The columns of a table that hold the ballots: a question, a heading, or letters "
        "such as C:F. May be repeated.",
    ),
]
Counts = Annotated[
    str | None,
    Option(metavar="COLUMN", help="The column with each row's count or weight, or none."),
]
Candidates = Annotated[
    list[str] | None,
    Option(metavar="NAMES", help="A table's candidates, repeated or as in 'Ann;Lee, Bo'."),
]
Meanings = Annotated[
    list[str] | None,
    Option(
        metavar="TEXT=MEANING",
        help="What a mark or a name in a table means, as in maybe=yes or Zoe=Zoë. May be repeated.",
    ),
]
Repeats = Annotated[
    str | None,
    Option(metavar="WHICH", help="A repeated voter's rows to count: first, last, all or merge."),
]


@dataclass(frozen=True)
class Reader:
    """Each field is an option, and an argument of `load` by the same name."""

    format: Format = None
    encoding: Encoding = None
    categories: Categories = None
    top_ranks: TopRanks = None
    weights: Weights = None
    sheet: Sheet = None
    columns: Columns = None
    counts: Counts = None
    candidates: Candidates = None
    meanings: Meanings = None
    repeats: Repeats = None

    def profile(self, file: str) -> Profile:
        """Load the ballots, and pass on the reader's notes."""
        return self.read(file).profile

    def read(self, file: str) -> Reading:
        """As `profile`, and also give what the file holds beyond the profile."""
        try:
            with progress.showing("Reading the ballots"):
                result = read_at(file, self.options(), self.weights)
        except InputError as error:
            raise InputError(_with_dashes(str(error)), error.field) from None
        for note in result.profile.notes:
            terminal.tell("Note", _with_dashes(note))
        return result

    def options(self) -> ReadOptions:
        """All but the weights, which are a file of their own."""
        given = vars(self) | {
            "weights": None,
            "categories": _split(self.categories, ","),
            "candidates": [name for name in _split(self.candidates, ";") if name.strip()],
            "meanings": dict(map(_meaning, self.meanings or ())),
        }
        return checked_options(**given)


_ADVICE = re.compile(rf"(?<=\b[Ss]et )({'|'.join(field.name for field in fields(Reader))})\b")


def _with_dashes(text: str) -> str:
    """Readers advise to "set top_ranks", which here is `--top-ranks`."""
    return _ADVICE.sub(lambda option: f"--{option[0].replace('_', '-')}", text)


def _split(values: list[str] | None, separator: str) -> list[str]:
    return [part for value in values or () for part in value.split(separator)]


def _meaning(value: str) -> tuple[str, str]:
    text, equals, meaning = value.rpartition("=")
    if not equals:
        cause = f"--meanings takes a text and its meaning, as in maybe=yes, not {quoted(value)}"
        raise InputError(cause, "options.meanings")
    return text, meaning
