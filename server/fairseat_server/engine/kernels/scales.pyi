from collections.abc import Callable, Iterable, Sequence

from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.ballots.sparse import Indices

class Scales:
    """Each ballot gives `scale` times its weight to the winners that it approves."""

    def __init__(self, ballots: Ballots, scale: int) -> None: ...
    def seat(self, members: Iterable[int]) -> None:
        """Make these the winners, and move as little as that needs."""

    def total(self, members: Iterable[int]) -> int:
        """The support that they have now."""

    def split(
        self, members: Sequence[int], demand: int, poll: Callable[[], object]
    ) -> tuple[list[int], list[int]]:
        """Move weight among the members until as many as can have `demand`. Gives the fed, and the
        starved: the smallest set whose supporters fall furthest short."""

    def backed(self) -> Indices:
        """For each ballot, one winner to whom it gives, or -1."""
