from collections.abc import Sequence

from fairseat_server.engine.ballots.sparse import Amounts, Sparse
from fairseat_server.engine.kernels.tree import Tree

class CapacityTree(Tree):
    """A committee is worth the most voters that can each be given a winner whom they approve.

    A winner takes `capacity` voters at most, and `extras` of the winners one more.
    """

    def __init__(
        self,
        rows: Sparse,
        weights: Amounts,
        capacity: float,
        extras: int,
        seats: int,
        earlier_clones: Sequence[int],
        start: Sequence[int],
    ) -> None: ...
