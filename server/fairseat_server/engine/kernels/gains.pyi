from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fairseat_server.engine.ballots.sparse import Amounts, Indices, Sparse
from fairseat_server.engine.kernels.tree import Tree

class GainsTree(Tree):
    """Ballot i gains `weights[i] * table[starts[i] + j]` from its winner number j, from 0.

    The table is not negative, and runs one past each ballot's last possible winner. `concave`
    promises that no ballot's gains rise. `start` is a good committee.
    """

    def __init__(
        self,
        rows: Sparse,
        weights: Amounts,
        starts: Indices,
        table: Sequence[float],
        concave: bool,
        seats: int,
        earlier_clones: Sequence[int],
        start: Sequence[int],
    ) -> None: ...
    def last_prices(self) -> NDArray[np.float64]:
        """Each ballot's price in the last bound."""
