"""What the kernels take from the compiler. CI also runs these on the portable forms."""

from itertools import combinations
from random import Random

import numpy as np
import pytest

from fairseat_api import Profile
from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.kernels.flow import Network
from fairseat_server.engine.kernels.itemsets import Miner


@pytest.mark.parametrize("seed", range(200))
def test_a_flow_of_over_64_bits_equals_its_least_cut(seed):
    random = Random(seed)
    sizes = [1, 2**32 - 1, 2**63, 2**64 - 1, random.getrandbits(64)]
    cast = [(set(random.sample(range(4), 2)), random.choice(sizes)) for _ in range(12)]
    profile = Profile.from_ballots([b for b, _ in cast], 4, [weight for _, weight in cast])
    scale = random.getrandbits(random.randint(1, 56)) + 1
    demand = profile.total_weight * scale // random.randint(3, 5)
    cuts = (
        demand * (4 - size) + scale * sum(weight for b, weight in cast if b.intersection(fed))
        for size in range(5)
        for fed in combinations(range(4), size)
    )
    network = Network(Ballots.of(profile), range(4), scale, lambda: None)
    assert network.supply == profile.total_weight * scale
    assert network.fill(demand) == min(cuts) == sum(flow for *_, flow in network.flows())


@pytest.mark.parametrize("equal", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_bitsets_are_weighed_exactly(seed, equal):
    approves = np.random.default_rng(seed).random((300, 12)) < 0.5
    rows = Ballots.of(Profile.from_matrix(approves)).apart().rows
    weights = np.ones(300) if equal else np.arange(1.0, 301)
    most = max(weights @ approves[:, pair].all(1) for pair in combinations(range(12), 2))
    everyone, nobody = np.arange(300, dtype=np.int32), np.arange(0)
    miner = Miner(rows, everyone, weights, np.arange(12), nobody, lambda: None)
    assert miner.find(2, 0, most, lambda group: True)
    assert not miner.find(2, 0, most + 1, lambda group: True)
