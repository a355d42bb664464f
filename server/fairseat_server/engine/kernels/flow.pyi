from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from fairseat_server.engine.sparse import Amounts, Sparse

class Network:
    """Each ballot can give `scale` times its weight, split among the `members` that it approves.

    Results name a member by its position in `members`.
    """

    def __init__(
        self,
        columns: Sparse,
        weights: Amounts,
        members: Sequence[int],
        scale: int,
        poll: Callable[[], object],
    ) -> None: ...
    def fill(self, demand: int, most: int | None = None) -> int:
        """Raise every member's demand, and return how much more then flows, up to `most`."""

    def wanting(self) -> list[int]:
        """Each member's unmet demand."""

    def starved(self) -> NDArray[np.bool_]:
        """After a `fill` with no `most`, the smallest set of members whose supporters fall
        furthest short of their demand."""

    def flows(self) -> list[tuple[int, int, int]]:
        """(ballot, member, amount) wherever something flows."""
