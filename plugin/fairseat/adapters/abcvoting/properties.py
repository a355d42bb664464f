"""Stands in for `abcvoting.properties`."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import Any

from abcvoting.preferences import Profile

from fairseat.adapters.abcvoting.algorithms import FASTEST, check_algorithm
from fairseat.adapters.abcvoting.profiles import to_profile
from fairseat.adapters.calling import Server, UnprovenError, calling
from fairseat_api import Axiom, Finding, InputError, Report, Verdict
from fairseat_api.model.requests import ALL_AXIOMS

PROPERTY_NAMES = [
    *["pareto", "jr", "pjr", "ejr", "ejr+", "fjr"],
    *["priceability", "stable-priceability", "core"],
]


def check(
    property_name: str,
    profile: Profile,
    committee: Iterable[int],
    quota: object = None,
    algorithm: str = FASTEST,
    *,
    time_limit: float | None = None,
    server: Server = None,
) -> bool:
    """Whether a committee provides an axiom. Raises `UnprovenError` if that is not settled."""
    check_algorithm(algorithm)
    axiom = Axiom.of(property_name)
    if axiom.id == ALL_AXIOMS:
        raise InputError("check takes one property; full_analysis takes all", "property_name")
    if quota is not None:
        axiom = Axiom(axiom.id, **{**axiom.parameters, "quota": _simplest(quota)})
    ballots = to_profile(profile)
    # In abcvoting, a quota that is a number lets a group deserve more seats than there are.
    seats = None if isinstance(quota, str | None) else len(ballots.candidates)
    with calling(server) as calls:
        report = calls.audit(ballots, committee, axiom, seats=seats, time_limit=time_limit)
    return _holds(report.findings[0], report)


def _simplest(quota: object) -> object:
    """A float such as 10/6 stands for the simple fraction that rounds to it, if there is one."""
    if isinstance(quota, float) and math.isfinite(quota):
        simple = Fraction(quota).limit_denominator(10**6)
        return simple if float(simple) == quota else quota
    return quota


def full_analysis(
    profile: Profile,
    committee: Iterable[int],
    *,
    time_limit: float | None = None,
    server: Server = None,
) -> dict[str, bool]:
    """`check` for each of `PROPERTY_NAMES`, in one audit."""
    with calling(server) as calls:
        report = calls.audit(to_profile(profile), committee, PROPERTY_NAMES, time_limit=time_limit)
    return {name: _holds(report[name], report) for name in PROPERTY_NAMES}


def _holds(finding: Finding, report: Report) -> bool:
    if finding.verdict == Verdict.UNDECIDED:
        raise UnprovenError(f"{finding.axiom} is undecided: {finding.method}", report)
    if not finding.exact:
        raise UnprovenError(
            f"the verdict on {finding.axiom} rests on a solver's tolerances", report
        )
    return finding.verdict == Verdict.HOLDS


def _without_quota(name: str) -> Callable[..., bool]:
    def check_property(
        profile: Profile, committee: Iterable[int], algorithm: str = FASTEST, **options: Any
    ) -> bool:
        """`check` for one property."""
        return check(name, profile, committee, algorithm=algorithm, **options)

    return check_property


def check_priceability(
    profile: Profile,
    committee: Iterable[int],
    algorithm: str = FASTEST,
    stable: bool = False,
    **options: Any,
) -> bool:
    """`check` for priceability, or for its `stable` form."""
    name = "stable-priceability" if stable else "priceability"
    return check(name, profile, committee, algorithm=algorithm, **options)


check_JR = partial(check, "jr")
check_PJR = partial(check, "pjr")
check_EJR = partial(check, "ejr")
check_EJR_plus = partial(check, "ejr+")
check_FJR = partial(check, "fjr")
check_core = partial(check, "core")
check_pareto_optimality = _without_quota("pareto")
check_stable_priceability = _without_quota("stable-priceability")
