"""Justified representation, and the axioms that extend it to groups that deserve several seats."""

from collections.abc import Iterator

import numpy as np

from fairseat_api import InputError, ParameterInfo, ParameterKind
from fairseat_server.engine.axioms.case import Case, Judgement, holds
from fairseat_server.engine.axioms.cohesive import cohesive_group, underserved_supporters
from fairseat_server.engine.declarations import axiom
from fairseat_server.engine.sources import JR_PAPER
from fairseat_server.engine.sparse import Indices

_COUNT = "counted each candidate's supporters"
_SEARCH = "searched the groups that share candidates"
_LEVEL = ParameterInfo(
    "level", ParameterKind.INTEGER, "Checks only groups that deserve this many seats: l-JR."
)


@axiom("jr", "Justified Representation", citation=JR_PAPER)
def jr(case: Case) -> Judgement:
    """No group that deserves a seat and shares a candidate is left without any winner."""
    rows = case.short_of(1)
    support = case.ballots.rows.spread(case.ballots.weights[rows], rows)
    candidate = int(support.argmax())
    if support[candidate] < case.needed(1):
        return holds(_COUNT)
    return case.violated(_COUNT, case.short_of(1, candidate), deserves=1, has=0)


@axiom(
    "pjr",
    "Proportional Justified Representation",
    implies=("jr",),
    citation="Sánchez-Fernández et al. 2017",
)
def pjr(case: Case) -> Judgement:
    """Every group that deserves l seats and shares l candidates has l winners between them."""
    method, members = _COUNT, np.flatnonzero(~case.unelected)
    suspect: dict[int, bool] = {}
    for level, claimants in _claims(case):
        method = _SEARCH
        for candidate in claimants.tolist():
            if candidate not in suspect:
                suspect[candidate] = underserved_supporters(case, candidate) is not None
        rows = _supporters(case, level, [c for c in claimants.tolist() if suspect[c]])
        avoid = len(members) - (level - 1)
        group = cohesive_group(
            case.ballots, case.clock, rows, case.needed(level), level, avoid, members
        )
        if group is not None:
            return case.violated(method, group, level, case.between_them(group))
    return holds(method)


@axiom(
    "ejr",
    "Extended Justified Representation",
    implies=("pjr",),
    parameters=(_LEVEL,),
    citation=JR_PAPER,
)
def ejr(case: Case, level: int | None = None) -> Judgement:
    """In every group that deserves l seats and shares l candidates, some voter has l winners."""
    if level is not None and not 1 <= level <= case.seats:
        raise InputError(
            f"the level of ejr must be from 1 to the number of seats, {case.seats}",
            "axioms.parameters.level",
        )
    method = _COUNT
    for seats, claimants in _claims(case):
        if level in (None, seats):
            method = _SEARCH
            rows = _supporters(case, seats, claimants.tolist())
            group = cohesive_group(case.ballots, case.clock, rows, case.needed(seats), seats)
            if group is not None:
                return case.violated(method, group, seats, case.best_served(group))
    return holds(method)


@axiom("ejr+", "EJR+", implies=("ejr",), citation="Brill and Peters 2023")
def ejr_plus(case: Case) -> Judgement:
    """In every group that deserves l seats and shares a loser, some voter has l winners."""
    for level, claimants in _claims(case):
        group = case.short_of(level, int(claimants[0]))
        return case.violated(_COUNT, group, level, case.best_served(group))
    return holds(_COUNT)


def _claims(case: Case) -> Iterator[tuple[int, Indices]]:
    """Each level at which EJR+ fails, with the losers behind whom it fails, strongest first.

    A group that violates EJR or PJR shares a loser too, so it is among their supporters.
    """
    for level, support in case.support_by_level():
        claimants = np.flatnonzero((support >= case.needed(level)) & case.unelected)
        if len(claimants):
            yield level, claimants[np.argsort(-support[claimants], kind="stable")]


def _supporters(case: Case, level: int, candidates: list[int]) -> Indices:
    """The ballots with fewer than `level` winners that approve any of the candidates."""
    return np.flatnonzero((case.winners < level) & (case.ballots.winners(candidates) > 0))
