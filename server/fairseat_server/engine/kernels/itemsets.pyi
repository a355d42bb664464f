from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fairseat_server.engine.ballots.sparse import Indices, Sparse

class Miner:
    """Searches among `ballots`, which must come in order of their `weights`."""

    def __init__(
        self,
        rows: Sparse,
        ballots: Indices,
        weights: NDArray[np.float64],
        shared: Indices,
        avoided: Indices,
        poll: Callable[[], object],
    ) -> None: ...
    def find(
        self, share: int, avoid: int, threshold: float, accept: Callable[[Indices], bool]
    ) -> bool:
        """Look for a group of weight `threshold` that all approve `share` of the shared candidates
        and none of whom approves `avoid` of the avoided ones. `accept` is given each such group's
        positions in `ballots`, and ends the search by returning True."""
