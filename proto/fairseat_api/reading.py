"""How a caller wants a ballot file read."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class WeightsFile:
    """The .dat file that holds the stakes of a .cat file's voters."""

    name: str
    content: bytes | None = field(default=None, repr=False)
    """Its bytes. Without them it is the member of this name in the zip that holds the ballots."""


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
    weights: WeightsFile | None = None
    """The voters' stakes; by default each voter weighs 1."""
    member: str | None = None
    """The file to read inside a zip; by default its only election."""
