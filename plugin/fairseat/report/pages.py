"""Fills in the templates, through which users' text passes only as text."""

import datetime
import os
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from fairseat.formats.publishing import digest, for_voters
from fairseat.formats.summary import blank_ballots
from fairseat.report import accounts, fairness
from fairseat.report.origin import Origin
from fairseat.report.tables import bars, told_apart
from fairseat.version import __version__
from fairseat_api import Comparison, InputError, Outcome, Profile, Report
from fairseat_api.model.terms import Scrutiny
from fairseat_api.text import terms, wording
from fairseat_server import engine

Result = Outcome | Report | Comparison


def render(profile: Profile, result: Result, report: Report | None, origin: Origin) -> str:
    """The page of an outcome with its `report` if any, of an audit, or of a comparison."""
    _refuse_mismatch(profile, result, report)
    catalogue, tie_break = engine.catalogue(), origin.tie_break
    first = result.results[0].outcome if isinstance(result, Comparison) else result
    scrutiny = Scrutiny.of(profile, first.terms)
    context: dict[str, Any] = {
        "scrutiny": scrutiny,
        "today": _today(),
        "profile": profile,
        "origin": origin,
        "blank": blank_ballots(profile),
    }
    context |= {"notes": for_voters(profile.notes), "digest": digest(profile)}
    context["doubts"] = for_voters(profile.doubts)
    if isinstance(result, Comparison):
        rules = [
            accounts.of_election(scrutiny, one.outcome, one.report, catalogue, tie_break)
            for one in result.results
        ]
        nobody = [(account.rule, account.tally.distribution[0]) for account in rules]
        return _fill(
            "comparison.html",
            comparison=result,
            accounts=rules,
            names=told_apart(profile.candidates),
            nobody=bars(nobody, scrutiny.valid.total_weight),
            **context,
        )
    if isinstance(result, Report):
        return _fill(
            "result.html", account=accounts.of_audit(scrutiny, result, catalogue), **context
        )
    account = accounts.of_election(scrutiny, result, report, catalogue, tie_break)
    return _fill("result.html", account=account, **context)


def _refuse_mismatch(profile: Profile, result: Result, report: Report | None) -> None:
    if not isinstance(result, Result):
        raise InputError("a page shows an outcome, a report or a comparison", "result")
    if result.candidates != profile.candidates:
        raise InputError("the result has other candidates than the profile", "result")
    if report is not None and not (
        isinstance(result, Outcome)
        and (report.committee, report.terms) == (result.committee, result.terms)
        and report.total_weight + (result.effect.void if result.effect else 0)
        == profile.total_weight
    ):
        raise InputError("the report must be an audit of the outcome's committee", "report")


def _today() -> str:
    """SOURCE_DATE_EPOCH is the usual way to make a file again, byte for byte."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if fixed.isdecimal() and len(fixed) <= 10:
        return datetime.datetime.fromtimestamp(int(fixed), datetime.UTC).date().isoformat()
    return datetime.date.today().isoformat()


def _fill(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("fairseat.report"),
        autoescape=True,
        finalize=_shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(counted=wording.counted, percent=wording.percent)
    environment.globals.update(version=__version__, fairness=fairness, wording=wording, terms=terms)
    return environment


def _shown(value: object) -> object:
    """Escaping leaves controls and direction overrides active, so they are spelled out first."""
    if isinstance(value, Markup):
        return value
    return f"{value:,}" if type(value) is int else wording.plain(str(value))
