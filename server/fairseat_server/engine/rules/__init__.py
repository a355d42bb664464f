"""The rules, a family to a file."""

from fairseat_server.engine.rules import (
    additive,
    cohesive,
    constrained,
    minimax,
    monroe,
    sequential_thiele,
    thiele,
    threshold,
)

MODULES = (additive, thiele, sequential_thiele, threshold, cohesive, minimax, monroe, constrained)
"""The modules that declare rules, in the order of the listing."""
