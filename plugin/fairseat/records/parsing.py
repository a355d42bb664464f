"""Reads a record. Any bytes give one, or an `InputError` that names the place.

Only the record's form is checked here. Whether it is true is for the recheck to say.
"""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeVar

from fairseat.formats.files.decoding import decode
from fairseat.formats.files.json_tree import Value, read_json
from fairseat.formats.files.source import refusal
from fairseat.formats.loading import Place, path_text
from fairseat.formats.options import checked_options
from fairseat.records.fields import Field
from fairseat.records.model import FORMAT, OPTIONS, VERSION, Election, Record, Source
from fairseat.records.plans import read_plan
from fairseat.records.tally import Tally
from fairseat.records.terms import read_election_file, read_terms
from fairseat_api import (
    Axiom,
    Finding,
    InputError,
    Outcome,
    Payment,
    PriceSystem,
    ReadOptions,
    Report,
    Round,
    Rule,
    Share,
    Terms,
    TieBreak,
    Verdict,
    Witness,
)

T = TypeVar("T")

_RECORD = (
    *("format", "version", "committee", "source", "ballots"),
    *("election_file", "terms", "election", "audit", "checksum"),
)
_BALLOTS = ("digest", "unordered_digest", "count", "voters", "blank", "weight_scale", "candidates")
_CHOICES = ("rule", "seats", "tie_break", "tie_seed", "tie_lot", "tie_order", "max_committees")
_OUTCOME = ("committees", "score", "bound", "proven", "tied", "complete", "rounds", "ranking")
_FINDING = ("axiom", "verdict", "exact", "witness", "assignment", "prices", "closest", "closeness")


def load(path: Place) -> Record:
    name = path_text(path, "record")
    try:
        content = Path(name).read_bytes()
    except OSError as error:
        raise refusal(name, f"the file cannot be read: {error.strerror}", field="record") from None
    except ValueError:
        raise refusal(name, "this is not a valid path", field="record") from None
    return parse(content, name)


def parse(content: bytes, name: str) -> Record:
    source = decode(content, name, None)
    if not source.text.lstrip().startswith("{"):
        raise source.error("this is not a Fairseat record; --save writes one")
    root = read_json(source)
    _check_version(root)
    fields = Field(root).object(_RECORD)
    version = fields["version"].whole(1, VERSION)
    tally = _tally(fields["ballots"])
    terms = fields.optional("terms", lambda field: read_terms(field, len(tally.candidates)))
    return Record(
        _source(fields["source"]),
        tally,
        fields["committee"].each(Field.text),
        fields.optional("election", lambda field: _election(field, tally, terms)),
        _report(fields["audit"], tally, terms),
        fields["checksum"].text(),
        version,
        fields.optional("election_file", read_election_file),
    )


def _check_version(root: Value) -> None:
    """This comes first, since a newer record can have keys that are unknown here."""
    if root.get("format") != FORMAT:
        raise root.source.error(f'this is not a Fairseat record: its "format" is not "{FORMAT}"')
    if isinstance(version := root.get("version"), int) and version > VERSION:
        raise root.source.error(
            f"the record has format version {version}, but this release reads only up to "
            f"version {VERSION}; upgrade Fairseat"
        )


def _source(field: Field) -> Source:
    fields = field.object(("file", "options", "weights", "plan"))
    given = {key: _option(item) for key, item in fields["options"].object(OPTIONS).entries.items()}
    try:
        options = checked_options(**vars(ReadOptions(**given)))
    except InputError as error:
        raise fields["options"].error(f"are not valid: {error}") from None
    weights, plan = fields.optional("weights", _file_name), fields.optional("plan", read_plan)
    return Source(fields["file"].text(), options, weights, plan)


def _option(field: Field, depth: int = 0) -> Any:
    match field.value.content:
        case str():
            return field.text()
        case bool() | int() | None as content:
            return content
        case list() if depth < 2:
            return field.each(lambda item: _option(item, depth + 1))
        case tuple() as pairs if depth < 2:
            entries = field.object([key for key, _ in pairs]).entries
            return {key: _option(item, depth + 1) for key, item in entries.items()}
    raise field.error("is not a value that an option takes")


def _file_name(field: Field) -> str:
    """A record comes from someone else, and must not send its reader to another folder."""
    name = field.text()
    if name in ("", "..") or Path(name).name != name:
        raise field.error("must be a file's name, without a folder")
    return name


def _tally(field: Field) -> Tally:
    fields = field.object(_BALLOTS)
    candidates = fields["candidates"].each(lambda item: item.object(("name", "approvals")), least=1)
    return Tally(
        fields["digest"].text(),
        fields["unordered_digest"].text(),
        fields["count"].whole(),
        fields["voters"].total(),
        fields["blank"].total(),
        fields["weight_scale"].total(),
        tuple(candidate["name"].text() for candidate in candidates),
        tuple(candidate["approvals"].total() for candidate in candidates),
    )


def _election(field: Field, tally: Tally, terms: Terms[int] | None) -> Election:
    fields, count = field.object((*_CHOICES, *_OUTCOME, "substitutes")), len(tally.candidates)
    outcome = Outcome(
        rule=fields["rule"].parsed(Rule.of),
        seats=fields["seats"].whole(1, count),
        candidates=tally.candidates,
        committees=fields["committees"].each(lambda item: item.subset(count), least=1),
        score=fields.optional("score", Field.number),
        proven=fields["proven"].flag(),
        bound=fields.optional("bound", Field.number),
        tied=fields.optional("tied", Field.flag),
        complete=fields["complete"].flag(),
        tie_order=fields["tie_order"].indices(count),
        rounds=fields.optional("rounds", lambda f: f.each(lambda item: _round(item, count))) or (),
        ranking=fields.optional("ranking", lambda f: f.indices(count)) or (),
        tie_lot=fields.optional("tie_lot", Field.text),
        terms=terms,
        substitutes=fields.optional("substitutes", lambda f: f.indices(count)) or (),
    )
    if outcome.rounds and not outcome.proven:
        raise fields["rounds"].error("belong only to a count that is proven")
    return Election(
        outcome,
        fields["tie_break"].word(TieBreak),
        fields.optional("tie_seed", Field.whole),
        fields["max_committees"].whole(1, 2**32 - 1),
    )


def _round(field: Field, count: int) -> Round:
    action = "elects" if field.value.get("removes") is None else "removes"
    fields = field.object((action, "score", "tied"))
    return Round(
        candidate=fields[action].whole(most=count - 1),
        score=fields.optional("score", Field.number) or Fraction(0),
        tied=fields.optional("tied", lambda f: f.indices(count)) or (),
        scores={},
        removes=action == "removes",
        exact="score" in fields,
    )


def _report(field: Field, tally: Tally, terms: Terms[int] | None) -> Report:
    fields = field.object(("committee", "seats", "distribution", "findings"))
    distribution = fields["distribution"].each(Field.total, least=1)
    return Report(
        candidates=tally.candidates,
        committee=fields["committee"].subset(len(tally.candidates)),
        seats=fields["seats"].whole(1, len(tally.candidates)),
        total_weight=sum(distribution) if terms else tally.voters,
        findings=fields["findings"].each(lambda item: _finding(item, tally), least=1),
        distribution=distribution,
        terms=terms,
    )


def _finding(field: Field, tally: Tally) -> Finding:
    fields = field.object((*_FINDING, "forced"))
    return Finding(
        axiom=fields["axiom"].parsed(Axiom.of),
        verdict=fields["verdict"].word(Verdict),
        method="recorded",
        witness=fields.optional("witness", lambda f: _witness(f, tally)),
        exact=fields["exact"].flag(),
        assignment=fields.optional("assignment", lambda f: f.each(_share)) or (),
        prices=fields.optional("prices", _prices),
        closest=fields.optional("closest", lambda f: _group(f, tally)),
        closeness=fields.optional("closeness", Field.number),
        forced=fields.optional("forced", Field.flag),
    )


def _witness(field: Field, tally: Tally) -> Witness:
    if field.value.get("multipliers") is None:
        return _group(field, tally)
    multipliers = field.object(("multipliers",))["multipliers"].each(Field.number, least=1)
    return Witness((), 0, (), 0, 0, multipliers)


def _group(field: Field, tally: Tally) -> Witness:
    fields = field.object(("ballots", "weight", "candidates", "deserves", "has"))
    return Witness(
        fields["ballots"].subset(2**64),
        fields["weight"].total(),
        fields["candidates"].indices(len(tally.candidates)),
        fields["deserves"].whole(least=1),
        fields["has"].whole(),
    )


def _share(field: Field) -> Share:
    return Share(*_triple(field, Field.total))


def _prices(field: Field) -> PriceSystem:
    fields = field.object(("budget", "payments"))
    payments = fields["payments"].each(lambda item: Payment(*_triple(item, Field.number)))
    return PriceSystem(fields["budget"].number(), payments)


def _triple(field: Field, read_amount: Callable[[Field], T]) -> tuple[int, int, T]:
    match field.each(lambda item: item):
        case (ballot, candidate, amount):
            return ballot.whole(), candidate.whole(), read_amount(amount)
    raise field.error("must list a ballot, a candidate and an amount")
