"""A quick, seeded pass over each target."""

from random import Random

import pytest

from tests.fuzz.mutating import mutated
from tests.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_a_mutated_file_gives_a_profile_or_an_input_error(name):
    target, random = TARGETS[name], Random(name)
    inputs = target.inputs()
    for _ in range(400):
        target.run(mutated(random.choice(inputs), random))
