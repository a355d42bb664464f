"""What a record states."""

from dataclasses import dataclass, fields, replace
from typing import Self

from fairseat.formats.loading import Place, public_name
from fairseat.records.tally import Tally
from fairseat_api import Outcome, ReadOptions, Report, TieBreak

FORMAT = "fairseat-record"
VERSION = 1
OPTIONS = tuple(field.name for field in fields(ReadOptions) if field.name != "weights")
"""The reading options that a record can hold. Of the weights it holds the file's name."""


@dataclass(frozen=True)
class Source:
    """The ballot file, and how it was read. Files go by their names, without folders."""

    file: str
    options: ReadOptions
    weights: str | None

    @classmethod
    def of(
        cls, path: Place, options: ReadOptions | None = None, weights: Place | None = None
    ) -> Self:
        plain = replace(options or ReadOptions(), weights=None)
        return cls(public_name(path), plain, None if weights is None else public_name(weights))


@dataclass(frozen=True)
class Election:
    """An outcome, with the choices behind it that it does not hold itself."""

    outcome: Outcome
    tie_break: TieBreak = TieBreak.FIRST
    tie_seed: int | None = None
    max_committees: int = 1


@dataclass(frozen=True)
class Record:
    source: Source
    tally: Tally
    names: tuple[str, ...]
    """The committee by name, for a person who opens the record."""
    election: Election | None
    """None in the record of an audit."""
    report: Report
    checksum: str
    """As stated. It shows edits that no recount could, such as another rule with these winners."""
