"""Answers a request to audit a committee: the order of work, the implications, and the time."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any

from fairseat_api import AuditRequest, Axiom, Finding, Profile, Progress, Report, Verdict, Witness
from fairseat_api.model.requests import ALL_AXIOMS
from fairseat_server.engine.axioms.case import Case, Judgement
from fairseat_server.engine.axioms.justified import check_level
from fairseat_server.engine.axioms.quota import QUOTA, Quota
from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.ballots.sparse import sums_by
from fairseat_server.engine.clock import Clock, OutOfTimeError
from fairseat_server.engine.declarations import read_parameter
from fairseat_server.engine.registry import AXIOMS

_COUNTS = ("jr", "ejr+", "semi-strong-jr", "strong-jr", "perfect")
"""Axioms that are quick and have evidence of their own, and so are always checked directly."""
_SEARCHES = ("pjr+", "ejr", "pjr", "pareto", "priceability", "stable-priceability", "core", "fjr")
"""The others, from those that tend to finish soonest or settle most."""
_SHORTCUTS = {"pjr": ("jr", "ejr+"), "ejr": ("jr", "ejr+"), "fjr": ("ejr",), "core": ("ejr",)}
"""Cheaper axioms that are worth checking first, even if nobody asked for them."""


def audit(
    request: AuditRequest,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Report:
    """Judge a committee by each axiom. Raises `CancelledError` soon after `cancelled()` is true."""
    clock = Clock.start(request.time_limit, cancelled, on_progress)
    profile, seats = request.profile, request.seats
    ballots = Ballots.of(profile)
    case = Case(ballots, request.committee, seats, Quota.of(ballots, seats), clock, profile)
    checks = _checks(request, ballots)
    judgements = _Audit(case).judge(checks)
    return report(case, {check: judgements[check] for check in checks})


def check_axioms(profile: Profile, seats: int, axioms: tuple[Axiom, ...]) -> None:
    """Refuse a bad axiom before a long election, by auditing one blank ballot for it."""
    blank = Profile.from_ballots([[]], profile.candidates)
    audit(AuditRequest.of(blank, range(seats), axioms, time_limit=0))


@dataclass(frozen=True)
class Check:
    """An axiom with its parameters read."""

    axiom: Axiom
    quota: Quota
    level: int | None

    @staticmethod
    def of(choice: Axiom, ballots: Ballots, seats: int, field: str) -> "Check":
        declared = AXIOMS.find(choice.id, f"{field}.id")
        arguments = declared.arguments(choice, field)
        if "level" in arguments:
            check_level(arguments["level"], seats, field)
        quota = Quota.of(ballots, seats, arguments.get("quota"))
        return Check(Axiom(declared.info.id, **arguments), quota, arguments.get("level"))

    def run(self, case: Case) -> Judgement:
        level: dict[str, Any] = {} if self.level is None else {"level": self.level}
        return AXIOMS.declared[self.axiom.id].run(replace(case, quota=self.quota), **level)

    def implies(self, other: "Check") -> bool:
        if self.quota != other.quota or self.level not in (None, other.level):
            return False
        return other.axiom.id in _consequences(self.axiom.id) and (
            self.level is None or self.axiom.id == other.axiom.id
        )


def report(case: Case, judgements: dict[Check, Judgement]) -> Report:
    ballots, winners = case.ballots, case.winners
    assert case.profile is not None
    return Report(
        case.profile.candidates,
        case.committee,
        case.seats,
        ballots.total,
        tuple(_finding(ballots, check, judgement) for check, judgement in judgements.items()),
        tuple(sums_by(winners, ballots.weights, int(winners.max()) + 1).tolist()),
        case.profile.weighing,
    )


def _checks(request: AuditRequest, ballots: Ballots) -> list[Check]:
    checks = []
    if request.quota is not None:
        read_parameter(QUOTA, request.quota, "the quota", "quota")
    for i, choice in enumerate(request.axioms):
        field, everything = f"axioms[{i}]", choice == Axiom(ALL_AXIOMS)
        for one in map(Axiom, AXIOMS.declared) if everything else [choice]:
            if QUOTA in AXIOMS.find(one.id, f"{field}.id").info.parameters:
                one = Axiom(one.id, **{"quota": request.quota, **one.parameters})
            checks.append(Check.of(one, ballots, request.seats, field))
    return list(dict.fromkeys(checks))


@cache
def _consequences(id: str) -> frozenset[str]:
    return frozenset([id]).union(*map(_consequences, AXIOMS.declared[id].info.implies))


class _Audit:
    def __init__(self, case: Case) -> None:
        self._case = case
        self._direct: dict[Check, Judgement] = {}

    def judge(self, checks: list[Check]) -> dict[Check, Judgement]:
        """Give each open check an equal part of the time left. What the quick ones leave over goes
        to a second try, for any check that would get over twice as long."""
        work, had = list(checks), dict[Check, float]()
        for check in work:
            ids = _SHORTCUTS.get(check.axiom.id, ())
            wanted = {(other.axiom.id, other.quota) for other in work if other.level is None}
            work += [
                Check(Axiom(id), check.quota, None) for id in ids if (id, check.quota) not in wanted
            ]
        work.sort(key=lambda check: (_COUNTS + _SEARCHES).index(check.axiom.id))
        for _ in range(2):
            for position, check in enumerate(work):
                waiting = [c for c in work[position:] if self._is_open(c, checks)]
                searches = sum(c.axiom.id not in _COUNTS for c in waiting)
                share = self._case.clock.remaining / max(1, searches)
                if check in waiting and share > 2 * had.get(check, -1):
                    had[check] = share
                    self._run(check, share)
        return {check: self._judgement(check) for check in checks}

    def _is_open(self, check: Check, asked: list[Check]) -> bool:
        if check.axiom.id in _COUNTS and check not in self._direct:
            return True
        return self._judgement(check).verdict == Verdict.UNDECIDED and (
            check in asked or any(self._is_open(other, asked) for other in asked)
        )

    def _run(self, check: Check, seconds: float) -> None:
        case = self._case
        case.clock.report(Progress(f"checking {check.axiom}", case.committee))
        with suppress(OutOfTimeError):
            self._direct[check] = check.run(replace(case, clock=case.clock.within(seconds)))

    def _judgement(self, check: Check) -> Judgement:
        """The direct judgement, or one that follows exactly from another."""
        own = self._direct.get(check, Judgement(Verdict.UNDECIDED, "ran out of time"))
        if own.verdict != Verdict.UNDECIDED:
            return own
        for other, judgement in self._direct.items():
            method = f"follows from {other.axiom.id}, which {_SAID[judgement.verdict]}"
            if judgement.verdict == Verdict.HOLDS and other.implies(check):
                return Judgement(Verdict.HOLDS, method, prices=judgement.prices)
            if judgement.verdict == Verdict.VIOLATED and check.implies(other):
                return self._adopted(check, judgement, method)
        return own

    def _adopted(self, check: Check, judgement: Judgement, method: str) -> Judgement:
        """A weaker axiom's violation, as one of a stronger axiom."""
        group = judgement.group
        if group is not None and check.axiom.id not in ("pjr", "pjr+"):
            group = replace(group, has=self._case.best_served(group.rows))
        if group is not None and check.axiom.id in ("fjr", "core"):
            candidates = group.witness(self._case.ballots).candidates[: group.deserves]
            group = replace(group, candidates=candidates)
        return Judgement(Verdict.VIOLATED, method, group, multipliers=judgement.multipliers)


_SAID = {Verdict.HOLDS: "holds", Verdict.VIOLATED: "is violated", Verdict.UNDECIDED: "is open"}


def _finding(ballots: Ballots, check: Check, judgement: Judgement) -> Finding:
    witness = judgement.group.witness(ballots) if judgement.group else None
    if judgement.multipliers:
        witness = Witness((), 0, (), 0, 0, judgement.multipliers)
    closest = judgement.closest.witness(ballots) if judgement.closest else None
    closeness = closest.weight / (closest.deserves * check.quota.size) if closest else Fraction(0)
    return Finding(
        check.axiom,
        judgement.verdict,
        judgement.method,
        witness,
        assignment=judgement.assignment,
        prices=judgement.prices,
        closest=closest,
        closeness=closeness if check.axiom.id in ("jr", "ejr+") else None,
    )
