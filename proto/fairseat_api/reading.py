"""How a caller wants a ballot file read."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The choices that a file's bytes leave open."""

    format: str | None = None
    """A file ending such as `cat` or `pb`; by default that of the file's name."""
    encoding: str | None = None
    """The text encoding; by default it is detected."""
    categories: tuple[int | str, ...] = ()
    """The categories that count as approval, by name or by number from 1; by default the first."""
    top_ranks: int | None = None
    """How many top ranks of a ranking count as approval."""
