"""Makes a record, and writes it as JSON."""

import hashlib
import json
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fairseat import saving
from fairseat.formats.election_file import ElectionFile
from fairseat.formats.loading import Place, path_text
from fairseat.records.model import FORMAT, Election, Record, Source
from fairseat.records.plans import plan_document
from fairseat.records.tally import Tally
from fairseat.records.terms import terms_document
from fairseat_api import Finding, InputError, PriceSystem, Profile, Report, Round, Witness
from fairseat_api.model.numbers import spelled

_Object = dict[str, Any]
_WIDTH = 100


def record_of(
    profile: Profile,
    source: Source,
    report: Report,
    election: Election | None = None,
    election_file: ElectionFile | None = None,
) -> Record:
    """The record of an audit, or of an election and the audit of its first committee."""
    if election and election.outcome.terms != report.terms:
        raise InputError("the audit must be under the election's terms", "report")
    source = replace(source, plan=profile.plan)
    record = Record(source, Tally.of(profile), report.names, election, report, "", 1, election_file)
    record = replace(record, version=record.oldest_version)
    return replace(record, checksum=checksum(record))


def save(record: Record, path: Place) -> None:
    """Write the record whole or not at all, in place of any file that is there."""
    saving.replace(saving.target(path_text(path, "path"), "path"), to_json(record))


def to_json(record: Record) -> str:
    return _laid_out(_document(record) | {"checksum": record.checksum}, "") + "\n"


def checksum(record: Record) -> str:
    """Witnesses are left out: they are recounted, and any that is valid will do."""
    document = _document(record)
    for finding in document["audit"]["findings"]:
        finding.pop("witness", None)
    text = json.dumps(document, sort_keys=True, separators=(",", ":"))
    return f"sha256:{hashlib.sha256(text.encode()).hexdigest()}"


def _document(record: Record) -> _Object:
    published, terms = record.election_file, record.report.terms
    return _present(
        format=FORMAT,
        version=record.version,
        committee=record.names,
        source=_source(record.source),
        ballots=_tally(record.tally),
        election_file=published and {"name": published.name, "text": published.text},
        terms=terms and terms_document(terms),
        election=record.election and _election(record.election),
        audit=_audit(record.report),
    )


def _source(source: Source) -> _Object:
    options, plan = source.set_options(), source.plan and plan_document(source.plan)
    return _present(file=source.file, options=options, weights=source.weights, plan=plan)


def _tally(tally: Tally) -> _Object:
    totals = zip(tally.candidates, tally.approvals, strict=True)
    return {
        "digest": tally.digest,
        "unordered_digest": tally.unordered_digest,
        "count": tally.ballots,
        "voters": spelled(tally.voters),
        "blank": spelled(tally.blank),
        "weight_scale": spelled(tally.weight_scale),
        "candidates": [{"name": name, "approvals": spelled(total)} for name, total in totals],
    }


def _election(election: Election) -> _Object:
    outcome = election.outcome
    # The rounds of a count that was cut short depend on when it stopped, so none could redo them.
    rounds = outcome.rounds if outcome.proven else ()
    return _present(
        rule=str(outcome.rule),
        seats=outcome.seats,
        tie_break=str(election.tie_break),
        tie_seed=_number(election.tie_seed),
        tie_lot=outcome.tie_lot,
        tie_order=outcome.tie_order,
        max_committees=election.max_committees,
        committees=outcome.committees,
        score=_number(outcome.score),
        bound=_number(outcome.bound),
        proven=outcome.proven,
        tied=outcome.tied,
        complete=outcome.complete,
        rounds=[_round(step) for step in rounds] or None,
        ranking=outcome.ranking or None,
        substitutes=outcome.substitutes or None,
    )


def _round(step: Round) -> _Object:
    return _present(
        **{"removes" if step.removes else "elects": step.candidate},
        score=spelled(step.score) if step.exact else None,
        tied=step.tied or None,
    )


def _audit(report: Report) -> _Object:
    return {
        "committee": report.committee,
        "seats": report.seats,
        "distribution": [spelled(weight) for weight in report.distribution],
        "findings": [_finding(finding) for finding in report.findings],
    }


def _finding(finding: Finding) -> _Object:
    return _present(
        axiom=str(finding.axiom),
        verdict=str(finding.verdict),
        exact=finding.exact,
        witness=finding.witness and _witness(finding.witness),
        assignment=[[b, c, spelled(weight)] for b, c, weight in finding.assignment] or None,
        prices=finding.prices and _prices(finding.prices),
        closest=finding.closest and _witness(finding.closest),
        closeness=_number(finding.closeness),
        forced=finding.forced,
    )


def _witness(witness: Witness) -> _Object:
    if witness.multipliers:
        return {"multipliers": [spelled(multiplier) for multiplier in witness.multipliers]}
    return {
        "weight": spelled(witness.weight),
        "candidates": witness.candidates,
        "deserves": witness.deserves,
        "has": witness.has,
        "ballots": witness.ballots,
    }


def _prices(prices: PriceSystem) -> _Object:
    payments = [[b, c, spelled(amount)] for b, c, amount in prices.payments]
    return {"budget": spelled(prices.budget), "payments": payments}


def _number(number: Fraction | int | None) -> str | None:
    return None if number is None else spelled(number)


def _present(**entries: object) -> _Object:
    return {key: value for key, value in entries.items() if value is not None}


def _laid_out(value: object, indent: str) -> str:
    """Indented JSON, but a list of numbers takes one line: a witness can have many thousands."""
    line, inner = json.dumps(value), indent + "  "
    if len(inner + line) > _WIDTH and isinstance(value, dict):
        entries = (f"{inner}{json.dumps(k)}: {_laid_out(item, inner)}" for k, item in value.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    if len(inner + line) > _WIDTH and isinstance(value, list) and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in value) + f"\n{indent}]"
    return line
