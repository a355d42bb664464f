"""The rules, a family to a file."""

import re

from fairseat_api import RuleInfo
from fairseat_server.engine.declarations import Declared
from fairseat_server.engine.election import Result
from fairseat_server.engine.rules import (
    additive,
    cohesive,
    constrained,
    dictator,
    elimination,
    enestroem,
    equal_shares,
    local_search,
    minimax,
    minimax_approx,
    monroe,
    optimal_phragmen,
    phragmen,
    sequential_thiele,
    support,
    thiele,
    threshold,
    weights,
)
from fairseat_server.engine.search.problem import optimise
from fairseat_server.engine.sources import BOOK

MODULES = (
    additive,
    thiele,
    sequential_thiele,
    elimination,
    local_search,
    threshold,
    monroe,
    cohesive,
    constrained,
    minimax,
    minimax_approx,
    phragmen,
    optimal_phragmen,
    support,
    equal_shares,
    enestroem,
    dictator,
)
"""The modules that declare rules, in the order of the listing."""


def derive(id: str) -> Declared[RuleInfo, Result] | None:
    """A Thiele rule by the name of its weights, alone or after seq or revseq: revseqgeom3."""
    method, name = re.split("(?<=seq)", id, maxsplit=1) if "seq" in id else ("", id)
    gains = weights.named(name)
    run = {
        "": lambda election, gains: optimise(thiele.ThieleSearch(election, gains)),
        "seq": sequential_thiele.sequential_thiele,
        "revseq": elimination.reverse_thiele,
    }.get(method)
    if gains is None or run is None:
        return None
    summary = f"A Thiele rule with the weights of {name}."
    info = RuleInfo(id=id, name=id, summary=summary, citation=BOOK, ranks=bool(method))
    return Declared(info, lambda election: run(election, gains))
