from collections.abc import Sequence

from fairseat_server.engine.ballots.sparse import Indices
from fairseat_server.engine.kernels.tree import Tree

class CutsTree(Tree):
    """A committee that meets every cut is worth its members' `values`, each from 0 to 1."""

    def __init__(
        self,
        values: Sequence[float],
        seats: int,
        earlier_clones: Sequence[int],
        start: Sequence[int],
    ) -> None: ...
    def add(self, members: Indices, parts: Sequence[float], need: float) -> None:
        """Demand that the elected members' parts add up to `need`; also from within a search."""
