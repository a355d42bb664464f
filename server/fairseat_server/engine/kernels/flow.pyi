from collections.abc import Callable, Sequence

from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.ballots.sparse import Mask

class Network:
    """Each ballot can give `scale` times its weight, split among the `members` that it approves."""

    supply: int
    """All that the members' supporters can give."""

    def __init__(
        self,
        ballots: Ballots,
        members: Sequence[int],
        scale: int,
        poll: Callable[[], object],
        excluded: Mask | None = None,
    ) -> None: ...
    def fill(self, demand: int, most: int | None = None) -> int:
        """Raise every member's demand, and return how much more then flows, up to `most`."""

    def fed_and_starved(self) -> tuple[list[int], list[int]]:
        """After a `fill` with no `most`: the starved are the smallest set of members whose
        supporters fall furthest short of their demand."""

    def flows(self) -> list[tuple[int, int, int]]:
        """(ballot, member, amount) wherever something flows."""
