"""What the server is handed, since it imports neither the file readers nor the pages.

Workers import these functions by name, so each must be at the top of a module.
"""

from collections.abc import Callable
from dataclasses import dataclass

from fairseat_api import (
    Comparison,
    Funding,
    FundingReport,
    Outcome,
    Profile,
    ReadOptions,
    Report,
    TieBreak,
)


@dataclass(frozen=True, kw_only=True)
class Publication:
    """A result, with all that its page and its record say besides."""

    profile: Profile
    """As its file gives it, without any money that came beside that."""
    file: str | None
    options: ReadOptions
    title: str | None
    result: Outcome | Funding | Comparison | None = None
    """None for an audit."""
    told: Outcome | None = None
    """The outcome with some of the committees that tie with it."""
    report: Report | FundingReport | None = None
    tie_break: TieBreak = TieBreak.FIRST
    tie_seed: int | None = None
    max_committees: int = 1


Parser = Callable[[bytes, str, ReadOptions], Profile]
"""Reads a ballot file from its content, its name and the caller's options."""

Publisher = Callable[[Publication], tuple[str, str]]
"""Gives a result's page and its record."""


@dataclass(frozen=True)
class Plugin:
    parse: Parser
    publish: Publisher | None = None
